using System.CommandLine;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Server.Fleet;
using Gait.Server.Watching;
using NodaTime;

namespace Gait.Cli.Backend;

internal static class StatusCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> db = CommonOptions.Database();
        Option<bool> json = CommonOptions.Json();
        var fail = new Option<bool>("--fail-on-attention") { Description = "Exit with 1 when a home needs attention." };
        var quick = new Option<bool>("--no-analysis")
        {
            Description = "Show only what the gateways and the collector report: no change in walking, and no fault that needs hindsight.",
        };
        var command = new Command("status", "List every home, those that need attention first.") { db, json, fail, quick };
        command.SetAction(parsed =>
        {
            Instant now = SystemClock.Instance.GetCurrentInstant();
            using var database = Database.Open(parsed.GetRequiredValue(db));
            long nowMs = now.ToUnixTimeMilliseconds();
            var fleet = FleetStatus.Read(database, nowMs, parsed.GetValue(quick) ? null : home => database.AnalyseNow(home, nowMs));
            if (parsed.GetValue(quick))
            {
                fleet = fleet with { Homes = [.. fleet.Homes.Select(home => home with { Analysed = [] }).OrderBy(home => !home.NeedsAttention)] };
            }

            if (parsed.GetValue(json))
            {
                terminal.Out.WriteLine(JsonSerializer.Serialize(fleet, JsonStyle.Options));
            }
            else
            {
                Print(fleet, now, terminal.Out);
            }

            return parsed.GetValue(fail) && fleet.Homes.Any(home => home.NeedsAttention) ? GaitCommand.Failed : GaitCommand.Done;
        });
        return command;
    }

    // Plain lines: a fleet has too many homes for a drawn table, and they go well through head and grep.
    private static void Print(FleetStatus fleet, Instant now, TextWriter output)
    {
        output.WriteLine($"{fleet.Homes.Count} home(s), {fleet.Homes.Count(home => home.NeedsAttention)} needing attention.");
        if (fleet.SetAside > 0)
        {
            output.WriteLine($"{fleet.SetAside} message(s) set aside; `gait set-aside list` has the reasons.");
        }

        if (fleet.Homes.Count == 0)
        {
            return;
        }

        int width = Math.Max("HOME".Length, fleet.Homes.Max(home => home.Home.Length));
        int versionWidth = Math.Max("VERSION".Length, fleet.Homes.Max(home => VersionOf(home).Length));
        output.WriteLine($"\n{"HOME".PadRight(width)}  STATE     LAST HEARD   LAST WALK    {"VERSION".PadRight(versionWidth)}  ATTENTION");
        foreach (HomeStatus home in fleet.Homes)
        {
            string state = home.State.ToString().ToLowerInvariant();
            string ages = $"{Age(now - home.LastHeard),-11}  {Age(now - home.LastWalk),-11}";
            string problems = string.Join("; ", home.Problems());
            output.WriteLine($"{home.Home.PadRight(width)}  {state,-8}  {ages}  {VersionOf(home).PadRight(versionWidth)}  {problems}".TrimEnd());
        }

        // Each cure stands once, however many homes need it.
        string[] cures =
        [
            .. fleet.Homes.SelectMany(home => home.Conditions).OrderBy(one => one.Kind.Rank)
                .Select(one => $"{one.Kind.Name}: {one.Kind.Meaning} {one.Cure}".TrimEnd()).Distinct(),
        ];
        if (cures.Length > 0)
        {
            output.WriteLine("\nWHAT TO DO");
            Array.ForEach(cures, output.WriteLine);
        }
    }

    private static string VersionOf(HomeStatus home) => (home.Version ?? "-") + (home.Update is { IsOnTrial: true } ? " on trial" : "");

    private static string Age(Duration? since) => since switch
    {
        not { } => "-",
        { TotalMinutes: < -60 } => "in future",
        { TotalMinutes: < 1 } => "just now",
        { TotalHours: < 2 } age => $"{(int)age.TotalMinutes} min ago",
        { TotalDays: < 2 } age => $"{(int)age.TotalHours} h ago",
        { } age => $"{age.Days} d ago",
    };
}
