using Gait.Gateway.Replaying;
using Gait.Model.Homes;

namespace Gait.Setup.Learning;

/// <summary>Finds the line's sensors, and their order, among all that the receiver hears while someone walks it.</summary>
/// <param name="positionsCm">The line's tape-measure positions.</param>
/// <param name="known">The home file's addresses. They break a tie, and a line that departs from them is looked at harder.</param>
/// <param name="isWired">The line is among the pins, and not on the air.</param>
internal sealed class LineFinder(IReadOnlyList<double> positionsCm, KnownAddresses known, bool isWired = false)
{
    public const int WalksEachWay = 3;

    private const int LookAhead = 8;
    private const int GuessesWeighed = 40;
    private const double SlowestCmS = 20;
    private const long PartialWalkLeadMs = 45_000;
    private const long PartialWalkGapMs = 3000;

    // As log odds: the winner must be 20 times as likely as any other line.
    private const double Margin = 3;

    // A narrowed sensor fires only when someone passes below it; a room sensor fires at other times too.
    private const double StrayFiringCost = 1;
    private const double OutOfStepCost = 4;
    private const double TwoSensorWalkWorth = 1;

    // The installer walks both ways, and a sensor that overlooks the line fits only one of them.
    private const double OneWayCost = 8;

    private readonly List<HeardBurst> _firings = [];
    private bool _heardAnything;

    private string CountWord => positionsCm.Count == HomeLimits.FewestLineSensors ? "three" : "four";

    /// <summary>Takes the next burst, and tells whether it was motion.</summary>
    public bool Hear(HeardBurst burst)
    {
        if (PinName.Parse(burst.Address) is not null != isWired)
        {
            return false;
        }

        _heardAnything = true;
        if (burst.State == "on")
        {
            _firings.Add(burst);
        }

        return burst.State == "on";
    }

    public LineFinding Find()
    {
        _firings.Sort((a, b) => a.AtMs.CompareTo(b.AtMs));

        // Most bursts are whole, and none has more copies than were sent.
        int usualCopies = _firings.Select(burst => burst.Copies).Order().ElementAtOrDefault(_firings.Count * 4 / 5);
        Dictionary<string, HeardFiring[]> times = _firings
            .GroupBy(burst => burst.Address, burst => HeardFiring.Of(burst, usualCopies))
            .ToDictionary(group => group.Key, group => group.ToArray());
        LineGuess[] guesses =
        [
            .. Candidates().SelectMany(row => new[] { row, [.. Enumerable.Reverse(row)] })
                .Select(row => Weigh(row, times))
                .Where(guess => guess.Passes.Count > 0)
                .OrderByDescending(guess => guess.Evidence),
        ];
        if (guesses.Length == 0)
        {
            return new LineFinding(null, NoWalk(times));
        }

        // The first walk goes forward, unless uneven spacing clearly says that it started from the other end.
        LineGuess best = guesses
            .Where(guess => guess.HasSameSensorsInARow(guesses[0].Addresses) && guess.Evidence > guesses[0].Evidence - (3 * Margin))
            .MaxBy(FirstDirection)!;
        LineGuess? rival = guesses.FirstOrDefault(guess => !guess.HasSameSensorsInARow(best.Addresses));
        LineFinding finding = new LineJudge(best, positionsCm, known).Finding(rival?.Evidence > guesses[0].Evidence - Margin ? rival : null);
        return isWired && finding.Doubt is { } doubt ? finding with { Doubt = $"{doubt} Check activeLow in the home file too." } : finding;
    }

    private string NoWalk(Dictionary<string, HeardFiring[]> times)
    {
        string heard = times.Count == 0 ? "none" : string.Join(' ', times.Keys.Order(StringComparer.Ordinal).Take(20));
        if (isWired)
        {
            return $"no {CountWord} pins fired in a row; motion came from: {heard}. The gateway listens only to the pins in its "
                + "settings, and not in its first minute. Check each sensor's supply and cable, and activeLow in the home file.";
        }

        if (!_heardAnything)
        {
            return "the receiver heard nothing. Check its power, "
                + "its cable (some need a null-modem adapter) and the home file's receiver.";
        }

        return $"no {CountWord} sensors fired in a row; motion came from: {heard}. Check that each line sensor flashes as you pass and has "
            + "an address of its own: fresh batteries set a sensor to A1.";
    }

    /// <summary>The rows of different addresses that most often fire one after another, whatever fires in between.</summary>
    private IEnumerable<string[]> Candidates()
    {
        double longestMs = (positionsCm[^1] - positionsCm[0]) / SlowestCmS * 1000;
        var counts = new Dictionary<string, int>();
        for (int first = 0; first < _firings.Count; first++)
        {
            (long startMs, string start, _, _) = _firings[first];
            string[] next =
            [
                .. _firings.Skip(first + 1).Take(LookAhead).TakeWhile(firing => firing.AtMs - startMs <= longestMs)
                    .Select(firing => firing.Address).Where(address => address != start).Distinct(),
            ];
            foreach (string[] rest in Choices(next, positionsCm.Count - 1))
            {
                string[] row = [start, .. rest];
                string key = string.Join(' ', string.CompareOrdinal(start, rest[^1]) < 0 ? row : Enumerable.Reverse(row));
                counts[key] = counts.GetValueOrDefault(key) + 1;
            }
        }

        // Ties at the cut stay in, within reason: a line that was heard whole only once is one of many.
        int least = counts.Values.OrderDescending().ElementAtOrDefault(GuessesWeighed);
        return counts.Where(row => row.Value >= least).OrderByDescending(row => row.Value).Take(10 * GuessesWeighed)
            .Select(row => row.Key.Split(' '));
    }

    /// <summary>Every way to choose that many of the items, keeping their order.</summary>
    private static IEnumerable<string[]> Choices(string[] items, int count) => count == 0
        ? [[]]
        : items.SelectMany((item, index) => Choices(items[(index + 1)..], count - 1).Select(string[] (rest) => [item, .. rest]));

    private LineGuess Weigh(string[] addresses, Dictionary<string, HeardFiring[]> times)
    {
        HeardFiring[][] sensors = Array.ConvertAll(addresses, address => times[address]);
        List<HeardPass> passes = PassFitter.Fit(sensors, positionsCm);
        UnmatchedFirings left = UnmatchedFirings.Of(sensors, passes, positionsCm);
        double evidence = passes.Sum(pass => pass.Evidence) + (TwoSensorWalkWorth * left.TwoSensorWalks)
            - (StrayFiringCost * left.Outside.Sum()) - (OutOfStepCost * left.OutOfStep.Sum());
        var guess = new LineGuess(addresses, passes, left, evidence);
        double prior = (guess.HasSameSensorsInARow(known.Line) ? Margin : 0) - (guess.IsWalkedBothWays ? 0 : OneWayCost);
        return guess with { Evidence = evidence + prior };
    }

    /// <summary>The direction of the first walk, even if only one or two sensors saw it.</summary>
    private int FirstDirection(LineGuess guess)
    {
        HeardPass first = guess.Passes[0];
        long leadMs = PartialWalkLeadMs * Math.Clamp(guess.Unmatched.TwoSensorWalks, 1, 2);
        (long AtMs, int Sensor)[] earlier =
        [
            .. _firings.Where(firing => firing.AtMs < first.StartMs - PartialWalkGapMs && firing.AtMs > first.StartMs - leadMs)
                .Select(firing => (firing.AtMs, Sensor: Array.IndexOf(guess.Addresses, firing.Address)))
                .Where(firing => firing.Sensor >= 0),
        ];

        // The radio can lose all of a walk but one firing. On wires, a lone firing is a stray.
        bool isWalk = earlier.Length > (isWired ? 1 : 0);
        return earlier.Zip(earlier.Skip(1))
            .Where(pair => pair.Second.AtMs - pair.First.AtMs < PartialWalkGapMs)
            .Select(pair => Math.Sign(pair.Second.Sensor - pair.First.Sensor))
            .FirstOrDefault(isWalk ? -first.Direction : first.Direction);
    }
}

/// <summary>What the home file says before the walks.</summary>
/// <param name="Line">The line's addresses in order; null where it gives none.</param>
/// <param name="Others">The id of every other sensor, by its address.</param>
internal sealed record KnownAddresses(IReadOnlyList<string?> Line, IReadOnlyDictionary<string, string> Others);

/// <summary>The best guess at the line so far. It may be relied on only when <paramref name="Doubt"/> is null.</summary>
/// <param name="Best">Null when nothing like a walk was heard.</param>
/// <param name="Doubt">Why the line is not yet known, with the cure.</param>
/// <param name="Caution">What is odd about a line that is known.</param>
internal sealed record LineFinding(LineGuess? Best, string? Doubt, string? Caution = null);
