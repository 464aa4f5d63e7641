using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>
/// Notices a newcomer whose speeds do not stand out, by the walks that they add: a partner about doubles them, and a cat adds fewer,
/// many of them at night. Each sign is a cumulative sum of log-likelihood ratios.
/// </summary>
internal sealed class ExtraWalks
{
    private const int LeastDays = 21;
    private const double MemoryDays = 40;
    private const double MostEvidence = 1.5;

    private readonly Sum _doubled = new();
    private readonly Sum _more = new();
    private readonly Sum _atNight = new();
    private readonly Sum _back = new();
    private int _days;
    private bool _hadPartner;
    private double _walks;
    private double _nightWalks;

    // The most walks that have been usual, so that getting well again adds none.
    private double _mostWalks;

    /// <summary>Null while there are no extra walks.</summary>
    public Doubt? Doubt { get; private set; }

    /// <summary>Whether there have lately been more walks at night than usual.</summary>
    public bool IsBusyAtNight => _atNight.Value > 1;

    /// <summary>Starts again from one partner's own walks, when the other seems to have left.</summary>
    public void ExpectAlone(Walker partner)
    {
        (_days, _walks, _mostWalks) = ((int)MemoryDays, partner.UsualWalksPerDay, partner.UsualWalksPerDay);
        (_nightWalks, _hadPartner, Doubt) = (partner.NightShare * _walks, true, null);
        Array.ForEach([_doubled, _more, _atNight], sum => sum.Clear());
    }

    /// <param name="date">A day with one known walker.</param>
    /// <param name="walks">Its walks, without those of visitors.</param>
    /// <param name="nightWalks">Those at night.</param>
    /// <param name="isOneStated">Whether the home file says that one person lives there.</param>
    public HouseholdChange? Add(LocalDate date, double walks, double nightWalks, bool isOneStated)
    {
        double Ratio(double factor, double usual) => Pace.LogCount(walks, factor * usual) - Pace.LogCount(walks, usual);
        if (Doubt is not null)
        {
            if (_back.Add(date, -Ratio(1.35, _walks)) < 6)
            {
                return null;
            }

            Doubt = null;
            Array.ForEach([_doubled, _more, _atNight], sum => sum.Clear());
            return new HouseholdChange(HouseholdChangeKind.WalkerLeft, _back.Since, date, "The extra walks under the line have ended.");
        }

        if (++_days > LeastDays)
        {
            bool isDoubled = _doubled.Add(date, Ratio(2, _mostWalks)) > 9 && !isOneStated;
            bool isMore = _more.Add(date, Ratio(1.4, _walks)) > 4;
            bool isAtNight =
                _atNight.Add(date, Pace.LogCount(nightWalks, _nightWalks + 2.3) - Pace.LogCount(nightWalks, _nightWalks + 0.3)) > 6;
            if (isDoubled || (isMore && isAtNight))
            {
                _back.Clear();
                Doubt = isAtNight
                    ? new Doubt(_atNight.Since, "extra walks have begun, many of them at night, as when a cat arrives")
                    : new Doubt(_doubled.Since, _hadPartner
                        ? "there are as many walks as two people made, so the one who seemed to leave may now have the other's pace"
                        : "the walks have about doubled, as when someone of a similar pace moves in");
                string summary = $"{char.ToUpperInvariant(Doubt.Reason[0])}{Doubt.Reason[1..]}.";
                return new HouseholdChange(HouseholdChangeKind.WalkerCame, Doubt.Since, date, summary);
            }
        }

        // What is usual is not learned from days that may already be the newcomer's.
        double weight = (_atNight.Value > 3 || _doubled.Value > 3 ? 0.1 : 1) / Math.Min(_days, MemoryDays);
        _walks += weight * (walks - _walks);
        _nightWalks += weight * (nightWalks - _nightWalks);
        _mostWalks = _days <= LeastDays ? _walks : Math.Max(_walks, _mostWalks * (1 - (1 / (10 * MemoryDays))));
        return null;
    }

    private sealed class Sum
    {
        public double Value { get; private set; }

        /// <summary>The day on which it last left zero.</summary>
        public LocalDate Since { get; private set; }

        public double Add(LocalDate date, double evidence)
        {
            Since = Value == 0 ? date : Since;
            return Value = Math.Clamp(Value + Math.Clamp(evidence, -MostEvidence, MostEvidence), 0, 12);
        }

        public void Clear() => Value = 0;
    }
}
