using System.Collections.Concurrent;
using System.CommandLine;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Updates;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Updating;
using Spectre.Console;

namespace Gait.Cli.Gateways;

/// <summary>`gait update`.</summary>
internal sealed class UpdateCommand(Terminal terminal)
{
    private readonly RemoteOptions _remote = new(usualTimeoutS: 90);
    private readonly ImageOptions _images = new();

    private readonly Option<string[]> _configs = new("--config")
    {
        Description = "The home file, or several.",
        HelpName = "HOME.json",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _db = new("--db")
    {
        Description = "Update the homes in this database that are not retired. It needs --broker and --user.",
        HelpName = "DB",
    };

    private readonly Option<string[]> _homes = new("--home")
    {
        Description = "With --db, only these homes, in this order.",
        HelpName = "NAME",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<int?> _first =
        NumberOption.Create<int>("--first", "Homes that must keep the image before the others get it.", 1, 1000, 3);

    // A trial lasts 12 hours at most.
    private readonly Option<double?> _wait =
        NumberOption.Create<double>("--wait", "Minutes to wait for the verdict of a trial.", 0, 10_000, 750);

    private readonly Option<bool> _retry = new("--retry") { Description = "Go on although a home has rolled this version back, or is silent since it." };

    public static Command Create(Terminal terminal) => new UpdateCommand(terminal).Build();

    private Command Build()
    {
        var command = new Command("update", "Send new software to one gateway or a fleet over MQTT, and print each verdict.")
        {
            _configs, _db, _homes, _images.Image, _images.Keys, _first, _wait, _retry,
        };
        _remote.AddLogin(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        UpdateImage image = _images.OpenImage(parsed).ForLoader();
        List<UpdateTarget> targets = Targets(parsed);
        var job = new UpdateJob(image, _images.KeyFolderOf(parsed, terminal))
        {
            TimeLimit = _remote.TimeLimit(parsed),
            Wait = TimeSpan.FromMinutes(parsed.GetValue(_wait)!.Value),
            Retries = parsed.GetValue(_retry),
            Note = (home, text) => terminal.Error.WriteLine($"{home}: {text}"),
        };
        void Print(UpdateOutcome outcome) => terminal.Out.WriteLine($"{outcome.Home}: {outcome.Detail}");
        Task<IReadOnlyList<UpdateOutcome>> RollOutAsync(UpdateJob shown, Action<UpdateOutcome> report) =>
            new Rollout(shown, parsed.GetValue(_first)!.Value, report).RunAsync(targets, cancel);

        IReadOnlyList<UpdateOutcome> outcomes;
        if (terminal.IsInteractive)
        {
            outcomes = await terminal.Progress.Progress().AutoClear(true).StartAsync(context =>
            {
                var shares = new ConcurrentDictionary<string, double>();
                ProgressTask bar = context.AddTask(Markup.Escape($"Updating to {image.Version}"), maxValue: targets.Count);
                void Advance(string home, double share)
                {
                    shares[home] = share;
                    bar.Value = shares.Values.Sum();
                }

                // Lines go through the bar's own console, so that it is redrawn below them.
                void Note(string home, string text) => terminal.Progress.WriteLine($"{home}: {text}");
                return RollOutAsync(job with { Note = Note, Progress = Advance }, outcome =>
                {
                    Advance(outcome.Home, outcome.Result == UpdateResult.Current ? 1 : 0);
                    Note(outcome.Home, outcome.Detail);
                });
            });
            if (!terminal.Results.Profile.Out.IsTerminal)
            {
                outcomes.ToList().ForEach(Print);
            }
        }
        else
        {
            outcomes = await RollOutAsync(job, Print);
        }

        Conclude(outcomes, image.Version);
    }

    private static void Conclude(IReadOnlyList<UpdateOutcome> outcomes, string version)
    {
        int Count(UpdateResult result) => outcomes.Count(outcome => outcome.Result == result);

        if (Count(UpdateResult.Current) < outcomes.Count)
        {
            string stop = Count(UpdateResult.HeldBack) == 0 ? ""
                : Count(UpdateResult.RolledBack) > 0 ? " The update stopped at the first rollback."
                : " The others wait until the first homes have passed their trials.";
            throw new JobFailedException($"{Count(UpdateResult.Current)} of {outcomes.Count} home(s) have kept {version}.{stop}");
        }
    }

    private List<UpdateTarget> Targets(ParseResult parsed)
    {
        Home[] homes = (parsed.GetValue(_configs), parsed.GetValue(_db), parsed.GetValue(_homes) ?? []) switch
        {
            ([_, ..] paths, null, []) => [.. paths.Select(HomeFile.Load)],
            (null or [], { } db, var names) => StoredHomes(parsed, db, names),
            _ => throw new BadInputException("Name the homes with either --config or --db. --home goes with --db."),
        };
        if (homes.GroupBy(home => home.Name).FirstOrDefault(name => name.Count() > 1) is { } twice)
        {
            throw new BadInputException($"The home {twice.Key} is named twice.");
        }

        return [.. homes.Select(home => new UpdateTarget(home.Name, _remote.Login.Connection(terminal, parsed, home)))];
    }

    private Home[] StoredHomes(ParseResult parsed, string db, string[] names)
    {
        if (!_remote.Login.NamesBroker(parsed))
        {
            throw new BadInputException("--db needs --broker, and the operator's --user where the broker asks for one.");
        }

        using var database = Database.Open(db);
        Array.ForEach(names, database.RequireHome);
        names = names.Length > 0 ? names : [.. database.HomesWithGateways()];
        return names.Length > 0
            ? [.. names.Select(name => new Home(name, []))]
            : throw new BadInputException($"No gateway has reported to {database.Session.Name}.");
    }
}
