using Gait.Analysis.Days;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>Days on which the line's sensors fired on far fewer passes than usual, as they do in great heat.</summary>
/// <param name="From">The first.</param>
/// <param name="Through">The last.</param>
/// <param name="UnderWay">Whether it reaches the end of the record.</param>
internal sealed record DullSpell(LocalDate From, LocalDate Through, bool UnderWay)
{
    /// <summary>A shorter one may be chance.</summary>
    public const int LeastDays = 7;
}

/// <summary>Tells when the line saw too little to count the passes, so that the sensors are blamed and the resident is not.</summary>
internal sealed class LineSight
{
    private const int PassesInPool = 50;
    private const int LearningDays = 14;

    /// <summary>How much the share of passes that only two sensors saw must rise. Sensors that fire on 65% of passes add 0.33.</summary>
    private const double LeastRise = 0.18;

    private const int FiringsOfLiveSensor = 15;

    private readonly HashSet<LocalDate> _poorDays = [];

    /// <param name="days">Those on which someone was at home.</param>
    /// <param name="sensors">The line's.</param>
    public LineSight(IReadOnlyList<DayMovement> days, IReadOnlyList<string> sensors)
    {
        List<DullSpell> spells = [];
        DayMovement[] heard = [.. days.Where(day => day.LineFirings.Length > 0)];
        (double usualPasses, double usualOfTwo) = (0, 0);
        var firingsUnseen = new int[sensors.Count];
        var silentFrom = new LocalDate?[sensors.Count];
        foreach ((int index, DayMovement day) in heard.Index())
        {
            for (int sensor = 0; sensor < sensors.Count; sensor++)
            {
                bool fired = day.LineFirings[sensor] > 0;
                firingsUnseen[sensor] = fired ? 0 : firingsUnseen[sensor] + day.LineFirings.Max();
                silentFrom[sensor] = fired ? null : silentFrom[sensor] ?? day.Date;
            }

            int dead = firingsUnseen.Count(firings => firings >= FiringsOfLiveSensor);
            double usualShare = usualOfTwo / Math.Max(1, usualPasses);
            bool dull = index >= LearningDays && ShareOfTwo(heard, index) > usualShare + LeastRise;

            // One dead sensor costs few passes, unless many of them were seen by only two.
            if (dull || (dead > 0 && (dead >= sensors.Count - 2 || usualShare > LeastRise)))
            {
                _poorDays.Add(day.Date);
            }
            else
            {
                const double Memory = 1 - (1.0 / 180);
                (usualPasses, usualOfTwo) = ((Memory * usualPasses) + day.Passes, (Memory * usualOfTwo) + day.TwoSensorPasses);
            }

            if (dull && dead == 0)
            {
                bool goesOn = spells is [.., var last] && last.Through.PlusDays(DullSpell.LeastDays) >= day.Date;
                spells = [.. spells[..^(goesOn ? 1 : 0)], new(goesOn ? spells[^1].From : day.Date, day.Date, index >= heard.Length - 3)];
            }
        }

        Spells = [.. spells.Where(spell => spell.From.PlusDays(DullSpell.LeastDays) <= spell.Through)];
        SilentSensors =
        [
            .. Enumerable.Range(0, sensors.Count).Where(sensor => firingsUnseen[sensor] >= FiringsOfLiveSensor)
                .Select(sensor => (sensors[sensor], silentFrom[sensor].GetValueOrDefault())),
        ];
    }

    public IReadOnlyList<DullSpell> Spells { get; }

    /// <summary>Those that do not fire at the end of the record although the others do, each with its first whole day of silence.</summary>
    public IReadOnlyList<(string Sensor, LocalDate From)> SilentSensors { get; }

    public bool SawPoorly(LocalDate date) => _poorDays.Contains(date);

    private static double ShareOfTwo(DayMovement[] days, int last)
    {
        (int passes, int ofTwo) = (0, 0);
        for (int day = last; day > last - LearningDays && passes < PassesInPool; day--)
        {
            (passes, ofTwo) = (passes + days[day].Passes, ofTwo + days[day].TwoSensorPasses);
        }

        return (double)ofTwo / Math.Max(PassesInPool / 2, passes);
    }
}
