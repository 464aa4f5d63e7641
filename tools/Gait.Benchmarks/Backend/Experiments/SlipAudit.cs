using Gait.Data.Storage;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Server.Collecting;
using Gait.Server.Fleet;

namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>
/// The invariant: every measured walk is stored once, under its own home, with a true or flagged time, or `status` counts it as
/// missing or lost.
/// </summary>
internal sealed class SlipAudit(Database database, IReadOnlyList<MeasuredWalk> walks, SimulatedCollector collector, SlipOutcome outcome)
{
    private const long TrueWithinMs = 1000;

    public void Run(long nowUtcMs)
    {
        FollowAdvice();
        FleetStatus fleet = FleetStatus.Read(database, nowUtcMs);
        var stored = fleet.Homes
            .SelectMany(home => database.ReadWalks(home.Home, Period.All).Select(walk => (home.Home, Walk: walk)))
            .ToLookup(row => row.Walk.AtMs[1]);
        List<MeasuredWalk> absent = [];
        foreach (MeasuredWalk walk in walks)
        {
            (string Home, Walk Walk)[] found = [.. stored[walk.GapMs]];
            outcome.Measured++;
            if (walk.IsErased || (walk.PredatesErasure && found.Length == 0))
            {
                outcome.Erased++;
                Require(found.Length == 0, walk, "came back after it was erased");
            }
            else if (found.Length == 0)
            {
                absent.Add(walk);
            }
            else
            {
                bool flagged = found[0].Walk.Flags.HasFlag(WalkFlag.ClockNotSynced);
                Require(found.Length == 1, walk, "is stored twice");
                Require(found[0].Home == walk.Home, walk, $"is stored under {found[0].Home}");
                Require(
                    flagged || Math.Abs(found[0].Walk.UtcMs!.Value - SlipRun.StartUtcMs - walk.AtMs) < TrueWithinMs, walk, "is misdated");
                outcome.StoredFlagged += flagged ? 1 : 0;
                outcome.StoredTrue += flagged ? 0 : 1;
            }
        }

        // A board that has served two homes may have its walks counted under either.
        foreach (var site in fleet.Homes.Select(home => home.Home).Union(walks.Select(walk => walk.Home)).GroupBy(SlipRun.SiteOf))
        {
            int counted = (int)fleet.Homes.Where(home => site.Contains(home.Home))
                .Sum(home => home.Walks.Missing + home.Walks.Lost + home.Walks.Backlog);
            MeasuredWalk[] here = [.. absent.Where(walk => site.Contains(walk.Home))];
            int knowable = here.Count(IsKnowable);
            outcome.Counted += Math.Min(counted, here.Length);
            int unknowable = Math.Max(0, here.Length - Math.Max(counted, knowable));
            outcome.Unknowable += unknowable;
            outcome.Unannounced += fleet.Homes.Any(home => site.Contains(home.Home) && home.Problems().Any()) ? 0 : unknowable;
            outcome.Overcounted += Math.Max(0, counted - here.Length);
            if (counted < knowable)
            {
                outcome.Breaches.Add(
                    $"status counts {counted} at {site.Key}, but {knowable} are absent: "
                    + string.Join(' ', here.Where(IsKnowable).Select(walk => walk.GapMs)));
            }
        }
    }

    private void Require(bool holds, MeasuredWalk walk, string otherwise)
    {
        if (!holds)
        {
            outcome.Breaches.Add($"walk {walk.GapMs} of {walk.Home} {otherwise}");
        }
    }

    private bool IsKnowable(MeasuredWalk walk) => walk.DestroyedMs is not { } destroyedMs || collector.Heard.Exists(heard =>
        heard.Message.Sender == walk.Gateway && heard.Message.AtMs > walk.AtMs && heard.Message.AtMs < destroyedMs
        && heard.Message.Topic.EndsWith(Topics.Health, StringComparison.Ordinal));

    /// <summary>The operator gives each set-aside epoch to the home where its walks were measured, as `status` asks.</summary>
    private void FollowAdvice()
    {
        foreach (var group in SetAsideAdmin.List(database.Session, null).Where(group => group.Epoch is not null)
            .GroupBy(one => (one.Home, one.Epoch)))
        {
            int? gapMs = database.Session.Read<(string Topic, byte[] Payload)>(
                "SELECT topic, payload FROM rejected WHERE home = $1 AND epoch = $2 AND stream = 'walk' ORDER BY seq",
                group.Key.Home,
                group.Key.Epoch)
                .Select(row => row.Topic.EndsWith(Topics.Walk, StringComparison.Ordinal)
                    ? Payloads.Walk(row.Payload)
                    : Payloads.Reply(row.Payload).Walk)
                .FirstOrDefault()?.AtMs[1];
            if (walks.FirstOrDefault(walk => walk.GapMs == gapMs) is { } first)
            {
                SetAsideAdmin.Take(database.Session, group.Key.Home!, group.Key.Epoch, first.Home);
            }
        }
    }
}
