using Gait.Data.Reading;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Benchmarks.Firmware.Experiments;

/// <summary>How many of a real log's clear passes the firmware finds. A clear pass is four firings of the line in a row, in order, up to 3 s apart.</summary>
internal sealed record RecordedPasses(int Clear, int Found, int FoundWhole, IReadOnlyList<Walk> Walks)
{
    private const int MaxGapMs = 3000;

    /// <summary>The line in the flat of the CASAS two-resident recordings, scaled from its drawing.</summary>
    public static Home Adlmr { get; } = LineHome(["M15", "M16", "M17", "M18"], [0, 41, 161, 270]);

    /// <summary>The bent line of CASAS home 2. Its plan has no scale, so the spacing is assumed.</summary>
    public static Home Home2 { get; } = LineHome(["M003", "M007", "M008", "M004"], [0, 110, 250, 350]);

    public static RecordedPasses In(Home home, IEnumerable<string> logs)
    {
        var total = new RecordedPasses(0, 0, 0, []);
        foreach (string log in logs)
        {
            List<Firing> firings = [.. EventLog.Read(log, home, _ => { })];
            List<Walk> walks = Accuracy.WalksOf(publish => Replay.Firings(home, firings, publish));
            Walk?[] matches = [.. ClearPasses(home.Line!.Sensors, firings).Select(pass => walks.Find(walk => Shared(pass, walk) >= 3))];
            total = new RecordedPasses(
                total.Clear + matches.Length,
                total.Found + matches.Count(walk => walk is not null),
                total.FoundWhole + matches.Count(walk => walk is not null && walk.AtMs.All(at => at is not null)),
                [.. total.Walks, .. walks]);
        }

        return total;
    }

    private static Home LineHome(string[] ids, double[] positionsCm) =>
        new("casas", [.. ids.Select(id => new Sensor(id))]) { Line = new SensorLine(ids, positionsCm) };

    /// <summary>Each pass as its four times in the line's order.</summary>
    private static IEnumerable<long[]> ClearPasses(IReadOnlyList<string> line, List<Firing> firings)
    {
        for (int i = 0; i + 4 <= firings.Count; i++)
        {
            List<Firing> four = firings.GetRange(i, 4);
            IEnumerable<string> order = four.Select(firing => firing.Sensor);
            if ((order.SequenceEqual(line) || order.SequenceEqual(line.Reverse()))
                && four.Zip(four.Skip(1)).All(pair => pair.Second.UtcMs - pair.First.UtcMs <= MaxGapMs))
            {
                yield return [.. line.Select(id => four.Find(firing => firing.Sensor == id).UtcMs)];
            }
        }
    }

    private static int Shared(long[] pass, Walk walk) => Enumerable.Range(0, 4).Count(place => walk.UtcMs + walk.AtMs[place] == pass[place]);
}
