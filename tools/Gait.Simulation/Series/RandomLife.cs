using Gait.Model.Records;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Series;

internal enum LifeEventKind
{
    /// <summary>A stay in hospital, from which the person comes home slower, and as a rule regains a part.</summary>
    Stay,
    Step,
    Decline,

    /// <summary>A gradual gain.</summary>
    Recovery,
    Guests,
    SensorFault,
}

/// <param name="Kind">What happens.</param>
/// <param name="Day">Its first day; for a stay, the first day back.</param>
/// <param name="Days">How long a stay, a decline, a gain, a visit or a fault lasts.</param>
/// <param name="SizeCmS">The change of speed.</param>
internal sealed record LifeEvent(LifeEventKind Kind, int Day, int Days, double SizeCmS)
{
    /// <summary>The share of a sudden loss that is made good.</summary>
    public double RegainedShare { get; init; }

    /// <summary>After this many days, 37% of a recovery is still to come.</summary>
    public double FadingDays { get; init; } = 1;

    public bool IsDrop => Kind is LifeEventKind.Stay or LifeEventKind.Step;

    public double ChangeCmS(int day) => day < Day ? 0 : Kind switch
    {
        LifeEventKind.Decline => SizeCmS * Math.Min(1, (day - Day + 1.0) / Days),
        LifeEventKind.Recovery => SizeCmS * (1 - Math.Exp(3.0 * (Day - day) / Days)),
        _ => SizeCmS * (1 - (RegainedShare * (1 - Math.Exp((Day - day) / FadingDays)))),
    };
}

/// <summary>A resident to whom two to four things happen, on top of the realistic series. Every amplitude is an assumption.</summary>
internal sealed record RandomLife(IReadOnlyList<LifeEvent> Events, double StartCmS, double WalksPerDay, int Seed)
{
    private const double SlowestCmS = 25;
    private const double GuestCmS = 115;
    private const double GuestWalksPerDay = 25;

    /// <param name="seed">Picks the life, and its walks.</param>
    /// <param name="lastDrop">The least and the greatest size of the sudden loss with which the life ends, in cm/s.</param>
    public static RandomLife EndingInDrop(int seed, (double Least, double Most) lastDrop)
    {
        var random = new SeededRandom(seed, "random life");
        double Between(double least, double most) => least + ((most - least) * random.Below(10_000) / 10_000);

        List<LifeEvent> events = [];
        int day = (int)Between(45, 120);
        for (int left = 2 + random.Below(3); left > 0; left--)
        {
            var kind = (LifeEventKind)random.Below(left == 1 ? 2 : 6);
            double dropCmS = left == 1 ? Between(lastDrop.Least, lastDrop.Most) : Between(6, 22);
            (int days, double sizeCmS) = kind switch
            {
                LifeEventKind.Stay => ((int)Between(4, 22), -dropCmS),
                LifeEventKind.Step => (0, -dropCmS),
                LifeEventKind.Decline => ((int)Between(60, 200), -Between(6, 15)),
                LifeEventKind.Recovery => ((int)Between(40, 100), Between(6, 18)),
                LifeEventKind.Guests => ((int)Between(3, 11), 0),
                _ => ((int)Between(10, 90), 0.0),
            };
            day += kind == LifeEventKind.Stay ? days : 0;
            events.Add(new LifeEvent(kind, day, days, sizeCmS)
            {
                RegainedShare = kind == LifeEventKind.Stay ? Between(0, 1) : 0,
                FadingDays = Between(20, 60),
            });

            // A decline, a gain or a fault can still be under way at the next event.
            day += (kind == LifeEventKind.Stay ? 0 : days / 2) + (int)Between(30, 120);
        }

        return new RandomLife(events, Between(70, 100), Between(12, 26), seed);
    }

    public double SpeedCmS(int day) => Math.Max(SlowestCmS, StartCmS + Events.Sum(one => one.ChangeCmS(day)));

    /// <summary>The walks up to a day.</summary>
    public HomeHistory Draw(int days)
    {
        HomeHistory own = new RealisticSeries
        {
            SpeedCmS = SpeedCmS,
            Variation = _ => 0.2,
            WalksPerDay = day =>
                Events.Any(one => one.Kind == LifeEventKind.Stay && one.Day - one.Days <= day && day < one.Day) ? 0 : WalksPerDay,
            DeadSensor = day => During(LifeEventKind.SensorFault, day) is { } fault ? fault.Day % 4 : null,
        }.Draw(days, Seed);
        HomeHistory guests = new RealisticSeries
        {
            SpeedCmS = _ => GuestCmS,
            Variation = _ => 0.2,
            WalksPerDay = day => During(LifeEventKind.Guests, day) is null ? 0 : GuestWalksPerDay,
            DeadSensor = day => During(LifeEventKind.SensorFault, day) is { } fault ? fault.Day % 4 : null,
        }.Draw(days, ~Seed);
        IEnumerable<Walk> all = own.Walks.Concat(guests.Walks).OrderBy(walk => walk.UtcMs);
        return own with { Walks = [.. all.Select((walk, i) => walk with { Seq = i + 1 })] };
    }

    private LifeEvent? During(LifeEventKind kind, int day) =>
        Events.FirstOrDefault(one => one.Kind == kind && one.Day <= day && day < one.Day + one.Days);
}
