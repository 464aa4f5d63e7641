using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Walkers;

/// <summary>
/// Notices someone who walks in place of a resident, such as a relative who minds the house during a stay in hospital. The filter sees
/// one walker throughout, but nobody is suddenly much faster than they have been at their best.
/// </summary>
internal sealed class StandIn
{
    private const int DaysToLearn = 14;
    private const int DaysToTell = 3;
    private const double SmoothingDays = 7;

    // In the logarithm of the speed: how far above the best level a stand-in is, and how much of that best is forgotten each day.
    private const double LeastAbove = 0.25;
    private const double Forgotten = 0.001;

    private int _learnedDays;
    private int _days;
    private LocalDate _since;
    private double _weekLevel;
    private double _bestLevel;

    /// <summary>The first day of a stand-in who is still there and has been told of.</summary>
    public LocalDate? Since => _days >= DaysToTell ? _since : null;

    public bool IsPresent => _days > 0;

    /// <summary>Forgets the resident's best level, as when the line has a new scale.</summary>
    public void Forget() => _learnedDays = 0;

    /// <summary>Takes a day with walks, and returns what there is to tell.</summary>
    /// <param name="date">The day.</param>
    /// <param name="level">That day's level in the resident's place.</param>
    /// <param name="isAlone">Whether nobody else walked.</param>
    public HouseholdChange? Add(LocalDate date, double level, bool isAlone)
    {
        // A pace that lasts longer than any guest stays is the resident's after all.
        bool hasLasted = IsPresent && _since.PlusDays(WalkerStage.LongestStayDays) <= date;
        if (isAlone && !hasLasted && _learnedDays >= DaysToLearn && level > _bestLevel + (IsPresent ? LeastAbove / 2 : LeastAbove))
        {
            _since = IsPresent ? _since : date;
            string summary = $"The walks since {InWords(_since)}, at about {CmS(Math.Exp(level), 0)} cm/s, are too fast to be the "
                + "resident's, unless the line has been moved.";
            return ++_days == DaysToTell ? new HouseholdChange(HouseholdChangeKind.WalkerCame, _since, date, summary) : null;
        }

        HouseholdChange? end = Since is null ? null : new HouseholdChange(HouseholdChangeKind.WalkerLeft, date, date, hasLasted
            ? "The faster walks have lasted eight weeks, and are now taken for the resident's."
            : $"The resident seems to have been back since {InWords(date)}.");
        (_days, _learnedDays) = (0, hasLasted ? 1 : _learnedDays + 1);
        _weekLevel += (level - _weekLevel) / Math.Min(_learnedDays, SmoothingDays);
        _bestLevel = _learnedDays <= SmoothingDays ? _weekLevel : Math.Max(_bestLevel - Forgotten, _weekLevel);
        return end;
    }
}
