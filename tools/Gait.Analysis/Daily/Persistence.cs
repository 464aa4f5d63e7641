namespace Gait.Analysis.Daily;

/// <summary>How long a fast or slow spell lasts: the two kinds of home that Austin's figures 3 and 4 show, and those between.</summary>
/// <param name="Kind">In a word.</param>
/// <param name="HalfLifeDays">The lag at which the best-fitting decay has fallen by half, up to 64; null with none.</param>
internal sealed record Persistence(PersistenceKind Kind, double? HalfLifeDays)
{
    /// <summary>The best of the decays is taken, so one standard normal test would be passed too often.</summary>
    private const double LeastZ = 3;

    private const int Decays = 28;

    public string Words => Kind switch
    {
        PersistenceKind.None => "No fast or slow spells stand out from chance: each day's speed seems unrelated to the day before.",
        PersistenceKind.Days => "Fast and slow spells are short: they fade within a few days.",
        PersistenceKind.Weeks => "Fast and slow spells last for weeks, so a slow day tends to be followed by more.",
        _ => "The speed holds its course for a month or more, as it does with a slow drift or a lasting change.",
    };

    /// <summary>Fits a decay to the weighted autocorrelation. Lag 0 is left out, since it alone holds the walks' own noise.</summary>
    public static Persistence Of(IReadOnlyList<Lag> lags, IReadOnlyList<DailyMean> days)
    {
        // Uneven weights make a pair of days worth less than a pair.
        double evenness = 1 / (days.Count * days.Sum(day => day.Weight * day.Weight));
        (double z, double halfLifeDays) = Enumerable.Range(0, Decays + 1)
            .Select(step => 0.5 * Math.Pow(2 * Autocorrelation.Lags, (double)step / Decays))
            .Max(halfLife =>
            {
                (Lag Lag, double Left)[] curve = [.. lags.Skip(1).Select(lag => (lag, Math.Pow(0.5, lag.LagDays / halfLife)))];
                double fit = curve.Sum(point => point.Lag.Pairs * point.Left * point.Lag.Weighted.GetValueOrDefault());
                return (evenness * fit / Math.Sqrt(curve.Sum(point => point.Lag.Pairs * point.Left * point.Left)), halfLife);
            });
        PersistenceKind kind = halfLifeDays switch { < 4 => PersistenceKind.Days, < 30 => PersistenceKind.Weeks, _ => PersistenceKind.Months };
        return z > LeastZ ? new Persistence(kind, halfLifeDays) : new Persistence(PersistenceKind.None, null);
    }
}
