using Gait.Analysis.Days;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Series;

/// <summary>
/// Days in order. Each is a lasting level, plus a wander that carries over from day to day, plus the offsets of the equipment
/// that measured it, plus noise of its own.
/// </summary>
internal sealed class DaySeries
{
    /// <summary>In SDs: how far from what is expected a day counts in full.</summary>
    public const double OddDayLimit = 2.5;

    /// <summary>Each set-up adds a term to every fit, so a line that changes daily must not bring them all.</summary>
    public const int MostSetups = 40;

    /// <summary>In m/s. A new set-up can do anything to the speeds.</summary>
    private const double SetupSd = 0.5;

    private const int NeighboursOnEachSide = 3;
    private const int HindsightDays = 30;

    private (double[], double[])? _year;

    private DaySeries(Reading[] days) => Days = days;

    public Reading[] Days { get; }

    public int Count => Days.Length;

    public int[] Numbers => field ??= Array.ConvertAll(Days, day => day.Number);

    /// <summary>The calendar days from the first to the last.</summary>
    public int SpanDays => Days[^1].Number - Days[0].Number + 1;

    /// <summary>For each day, the variance that is added because it is out of line with its neighbours. Mostly 0.</summary>
    public double[] OddVariances => field ??= [.. Enumerable.Range(0, Count).Select(OddVariance)];

    /// <summary>
    /// Each day's sampling and odd variance together, for fits with hindsight. The spread of its walks is taken as known a month
    /// later, since a home's first days, which are its baseline, had little to judge it by.
    /// </summary>
    public double[] OwnVariances => field ??=
        [.. Days.Select((day, i) => OddVariances[i] + (day.SamplingVariance * SpreadWithHindsight(i)))];

    /// <summary>Where in the year each day falls.</summary>
    public (double[] Cosine, double[] Sine) Year => _year ??= (OverTheYear(Math.Cos), OverTheYear(Math.Sin));

    /// <summary>
    /// An offset for each set-up of the line after the first. It is fitted, so a change of equipment is never a change in the person.
    /// </summary>
    public Term[] Offsets => field ??=
    [
        .. Days.Select(day => day.Setup).Distinct().Skip(1)
            .Select(setup => new Term(Array.ConvertAll(Days, day => day.Setup == setup ? 1.0 : 0), SetupSd)),
    ];

    public Reading this[int index] => Days[index];

    public static DaySeries Of(IEnumerable<Reading> days)
    {
        var tracker = new ScatterTracker();
        Reading[] all = [.. days.Select(day => day with { Scatter = tracker.Add(day) })];
        HashSet<int> latest = [.. all.Select(day => day.Setup).Distinct().TakeLast(MostSetups)];
        return new DaySeries(Array.FindAll(all, day => latest.Contains(day.Setup)));
    }

    public static DaySeries OfSpeeds(IEnumerable<ResidentDay> days) => Of(
        from day in days
        where day.Speed is not null
        select new Reading(day.Date, day.MeasuredWalks, day.Speed.GetValueOrDefault(), day.SpeedVariance, day.Setup)
        {
            WalkSd = day.UsualSd,
        });

    /// <summary>These days alone. It knows nothing of the days after them.</summary>
    public DaySeries Slice(int from, int until) => from == 0 && until == Count ? this : new(Days[from..until]);

    public DaySeries Without(Predicate<Reading> leftOut) =>
        Array.Exists(Days, leftOut) ? new(Array.FindAll(Days, day => !leftOut(day))) : this;

    /// <summary>Leaves out a few days that lie far off either end. A wrongly dated walk would otherwise decide any slope alone.</summary>
    public DaySeries WithoutStrayEnds()
    {
        const int MostStrayDays = 6;
        const int LeastGapDays = 180;
        int[] afterGaps = [.. Enumerable.Range(1, Count - 1).Where(i => Days[i].Number - Days[i - 1].Number >= LeastGapDays)];
        int from = afterGaps.LastOrDefault(i => i <= MostStrayDays);
        return Slice(from, afterGaps.FirstOrDefault(i => i > from && Count - i <= MostStrayDays, Count));
    }

    /// <summary>The index of the first day whose number is at least this; <see cref="Count"/> if there is none.</summary>
    public int FirstFrom(int number)
    {
        int found = Array.BinarySearch(Numbers, number);
        return found < 0 ? ~found : found;
    }

    public int FirstFrom(LocalDate date) => FirstFrom(Reading.NumberOf(date));

    /// <summary>A day's weight in an average of nearby days.</summary>
    public double WeightOf(int index) => 1 / (OwnVariances[index] + Days[^1].Scatter);

    private double SpreadWithHindsight(int index) =>
        Math.Pow(Days[Math.Min(index + HindsightDays, Count - 1)].WalkSd / Days[index].WalkSd, 2);

    private double[] OverTheYear(Func<double, double> wave) => Array.ConvertAll(Days, day => wave(Math.Tau * day.Number / Term.DaysInYear));

    // A running median follows a step and ignores a spike. The further out a day lies, the less it pulls any fit.
    private double OddVariance(int index)
    {
        const double VarianceOfMedian = Math.PI / 2;
        if (Count < 3)
        {
            return 0;
        }

        int centre = Math.Clamp(index, 1, Count - 2);
        int reach = Math.Min(NeighboursOnEachSide, Math.Min(centre, Count - 1 - centre));
        var values = new double[(2 * reach) + 1];
        double sampling = 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Days[centre - reach + i].Value;
            sampling += Days[centre - reach + i].SamplingVariance / values.Length;
        }

        double scatter = Days[^1].Scatter;
        double expected = Days[index].SamplingVariance + scatter + (VarianceOfMedian * (sampling + scatter) / values.Length);
        double distance = (Days[index].Value - ArrayStatistics.MedianInplace(values)) / OddDayLimit;
        return Math.Max(0, (distance * distance * distance * distance / expected) - expected);
    }
}
