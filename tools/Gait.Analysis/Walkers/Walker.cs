using Gait.Analysis.Days;
using NodaTime;

namespace Gait.Analysis.Walkers;

internal enum WalkerRole
{
    /// <summary>Too new to judge.</summary>
    Newcomer,
    Resident,

    /// <summary>A pet, or someone who is there all day and does not live there.</summary>
    Company,
}

/// <summary>Someone who passes under the line at all hours, day after day, as known up to the latest day.</summary>
internal sealed class Walker(LocalDate since, double level, double walksPerDay, Pace pace)
{
    /// <summary>In m/s.</summary>
    public const double SlowestDogSpeed = 1;

    private const double RecentDays = 14;
    private const double UsualDays = 120;

    private const double PaceMemory = 1 - (1.0 / 40);
    private const double StartingWalks = 100;
    private const double MostOddShare = 0.2;

    // How many walks their pace rests on. Older ones are slowly forgotten.
    private double _paceWalks = StartingWalks;
    private double _nightWalks;
    private double _walks;

    public LocalDate Since { get; } = since;

    public WalkerRole Role { get; set; }

    /// <summary>The logarithm of their speed, as in <see cref="Pace"/>.</summary>
    public double Level { get; set; } = level;

    /// <summary>The variance of the latest day's level that comes of not knowing who else walked.</summary>
    public double LevelVariance { get; set; }

    /// <summary>Their level over the last month or so in which they were alone.</summary>
    public double UsualLevel { get; set; } = level;

    /// <summary>Their level on the day on which their role was settled.</summary>
    public double FirstLevel { get; set; } = level;

    public Pace Pace { get; set; } = pace;

    public double WalksPerDay { get; private set; } = walksPerDay;

    /// <summary>Over months, so that the end of an illness does not look like a second walker.</summary>
    public double UsualWalksPerDay { get; private set; } = walksPerDay;

    public double NightShare => _nightWalks / Math.Max(1, _walks);

    public int DaysPresent { get; private set; }

    public bool IsPresent { get; private set; } = true;

    /// <summary>The first day of their present stay or absence.</summary>
    public LocalDate RunSince { get; private set; } = since;

    /// <summary>The days with walks in that stay or absence.</summary>
    public int RunDays { get; private set; }

    /// <summary>
    /// Whether people know them to be in the home: they were there at the start, or their coming was the last thing told.
    /// </summary>
    public bool IsKnown { get; set; }

    public StandIn StandIn { get; } = new();

    public ResidentDays Days { get; } = new();

    /// <summary>Each of the line's measured walks that may be theirs, with its probability.</summary>
    public List<(int Walk, double Weight)> Weights { get; } = [];

    public void Note(LocalDate date, bool isPresent)
    {
        (RunSince, RunDays) = isPresent == IsPresent ? (RunSince, RunDays + 1) : (date, 1);
        IsPresent = isPresent;
        DaysPresent += isPresent ? 1 : 0;
    }

    public void Count(double walks, double nightWalks)
    {
        // Those who were there at the start come with a rate from the first weeks, which one day must not replace.
        double days = DaysPresent + (Role == WalkerRole.Newcomer ? 0 : RecentDays);
        WalksPerDay += (walks - WalksPerDay) / Math.Clamp(days, 1, RecentDays);
        UsualWalksPerDay += (walks - UsualWalksPerDay) / Math.Clamp(days, 1, UsualDays);
        (_walks, _nightWalks) = (_walks + walks, _nightWalks + nightWalks);
    }

    /// <summary>Learns their spread and their share of odd walks from a day's walks.</summary>
    public void LearnPace(WeightedWalk[] walks, double[] logSpeeds)
    {
        double before = PaceMemory * _paceWalks;
        double usualBefore = before * (1 - Pace.OddShare);
        double usual = usualBefore + walks.Sum(walk => walk.UsualWeight);
        double squares = (usualBefore * Pace.Spread * Pace.Spread)
            + walks.Select((walk, i) => walk.UsualWeight * Math.Pow(Pace.Unskew(logSpeeds[i] - Level), 2)).Sum();
        _paceWalks = before + walks.Sum(walk => walk.Weight);
        Pace = new Pace(
            Math.Max(Pace.LeastSpread, Math.Sqrt(squares / usual)), Math.Clamp(1 - (usual / _paceWalks), Pace.LeastOddShare, MostOddShare));
    }

    /// <summary>
    /// Whether a second walker is more likely a pet than a person: a dog is fast and makes few of the walks, and a cat is about at night.
    /// </summary>
    public static bool IsPet(double level, double share, double nightShare, double otherLevel, double otherNightShare) =>
        (level > otherLevel && Math.Exp(level) > SlowestDogSpeed && share < 0.35)
            || (nightShare > 0.2 && nightShare > 2.5 * otherNightShare);
}
