using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Benchmarks.Firmware.Experiments;
using Gait.Data.Reading;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Records;
using MathNet.Numerics.Statistics;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Benchmarks.Activity;

internal sealed class RealHouseholdsBenchmark : IBenchmark
{
    public string Name => "real-households";

    public string Description => "The walkers stage on the CASAS recordings of one and of two people; takes their folder.";

    public Task RunAsync(string[] args)
    {
        string folder = args.FirstOrDefault() ?? Path.Combine("..", "shared", "data");
        OnePerson(Path.Combine(folder, "casas-home2.txt.gz"));
        TwoPeople([.. Directory.GetFiles(Path.Combine(folder, "casas-adlmr"), "*.txt").Order()]);
        return Task.CompletedTask;
    }

    private static HomeAnalyses Analyse(Home home, List<Firing> firings) =>
        new(new HomeHistory(home, Accuracy.WalksOf(publish => Replay.Firings(home, firings, publish)), firings));

    private static void OnePerson(string log)
    {
        Home rooms = HomeFile.Load(Path.Combine("docs", "examples", "casas-home2.json"));
        Figures.Head("casas-home2, positions in cm", "log", "measured walks", "residents", "doubt", "household changes", "slowings raised",
            "net, cm/s");
        foreach (double[] positionsCm in (double[][])[[0, 139, 230, 350], [0, 110, 250, 350]])
        {
            Home home = rooms with { Line = RecordedPasses.Home2.Line! with { PositionsCm = positionsCm } };
            List<Firing> firings = [.. EventLog.Read(log, home, _ => { })];
            long fromUtcMs = new Model.Time.LocalCalendar(home.Zone).StartUtcMs(new LocalDate(2009, 7, 27));
            (string, List<Firing>)[] logs = [("as it is", firings), ("a fifth slower from 27 July", Slowed(firings, fromUtcMs))];
            foreach ((string name, List<Firing> some) in logs)
            {
                HomeAnalyses analyses = Analyse(home, some);
                Figures.Row(
                    string.Join(", ", positionsCm),
                    name,
                    Number(analyses.Everyone.Walks.Count),
                    Number(analyses.Household.Residents.Count),
                    analyses.Household.Doubt?.Reason ?? "none",
                    Number(analyses.Household.Changes.Count),
                    string.Join(", ", analyses.Changes.Changes.Where(change => change.Size < 0).Select(change => Iso(change.Detected))
                        .DefaultIfEmpty("none")),
                    CmS(analyses.Changes.Overall?.Size));
            }
        }
    }

    // Every gap of under 30 seconds becomes a quarter longer, and the longer gaps give that time back.
    private static List<Firing> Slowed(List<Firing> firings, long fromUtcMs)
    {
        List<Firing> slowed = [firings[0]];
        foreach ((Firing before, Firing firing) in firings.Zip(firings.Skip(1)))
        {
            long gapMs = firing.UtcMs - before.UtcMs;
            long utcMs = gapMs < 30_000 ? slowed[^1].UtcMs + (gapMs * 5 / 4) : Math.Max(firing.UtcMs, slowed[^1].UtcMs + 30_000);
            slowed.Add(firing.UtcMs < fromUtcMs ? firing : firing with { UtcMs = utcMs });
        }

        return slowed;
    }

    private static void TwoPeople(string[] logs)
    {
        Home home = RecordedPasses.Adlmr;
        List<(string Log, string Who, double Speed)> walks = [];
        (int all, int mixed) = (0, 0);
        foreach (string log in logs)
        {
            List<Firing> firings = [.. EventLog.Read(log, home, _ => { })];
            Observations everyone = Analyse(home, firings).Everyone;
            ILookup<long, string> labels = Labels(log, home);
            all += everyone.WalksAsStored.Count;
            foreach (UsableWalk walk in everyone.Walks)
            {
                string[] who = [.. walk.Source.AtMs.OfType<int>().SelectMany(atMs => labels[(walk.UtcMs + atMs) / 1000]).Distinct()];
                mixed += who.Length > 1 ? 1 : 0;
                walks.AddRange(who.Length == 1 ? [(log, who[0], walk.Speed)] : []);
            }
        }

        var people = walks.GroupBy(walk => (walk.Log, walk.Who), walk => Math.Log(walk.Speed)).ToArray();
        double spread =
            Math.Sqrt(people.Where(one => one.Count() > 1).Sum(one => one.Variance() * (one.Count() - 1)) / (walks.Count - people.Length));
        double[] apart =
            [.. people.GroupBy(one => one.Key.Log).Where(pair => pair.Count() == 2)
                .Select(pair => Math.Abs(pair.First().Average() - pair.Last().Average()) / spread)];
        Figures.Head(
            "casas-adlmr",
            "walks",
            "measured, with one person's label",
            "with both labels",
            "one person's spread",
            "pairs with walks of both",
            "their median distance, in spreads");
        Figures.Row($"{logs.Length} recordings", $"{all}", $"{walks.Count}", $"{mixed}", Figures.Percent(spread), $"{apart.Length}",
            $"{apart.Median():F1}");
    }

    /// <summary>For each second, the residents to whom the recording's authors gave the line's firings.</summary>
    private static ILookup<long, string> Labels(string log, Home home) => File.ReadLines(log)
        .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        .Where(cells => cells is [_, _, var sensor, "ON", "1" or "2", ..] && home.Line!.Sensors.Contains(sensor))
        .Select(cells => (Time: NodaTime.Text.LocalDateTimePattern.ExtendedIso.Parse($"{cells[0]}T{cells[1]}"), Who: cells[4]))
        .Where(row => row.Time.Success)
        .ToLookup(row => row.Time.Value.InUtc().ToInstant().ToUnixTimeSeconds(), row => row.Who);
}
