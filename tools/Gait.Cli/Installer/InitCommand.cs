using System.CommandLine;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Setup.Drafting;
using Gait.Setup.Flashing.Boards;

namespace Gait.Cli.Installer;

internal sealed class InitCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Option<string> _config = InstallerOptions.Config();
    private readonly Option<string> _home = Text("--home", "NAME", "The home's name. Without it, the questions are asked.");
    private readonly Option<string> _zone = Text("--timezone", "ZONE", "An IANA time zone; by default this computer's.");
    private readonly Option<string> _broker = Text("--broker", "URL", "mqtts://host:port, or mqtt://host:port for no TLS.");
    private readonly Option<string> _user = Text(
        "--user", "NAME", "The gateway's user name at the broker; by default the home's name.");
    private readonly Option<string> _ca = Text("--ca", "FILE", "The broker's CA certificate, in PEM.");
    private readonly Option<string> _receiver = Text("--receiver", "MODEL", "w800rf32 (the default) or mr26a.");
    private readonly Option<bool> _wired = new("--wired")
    {
        Description = "The line is on the board's pins. So are the rooms and doors, unless --receiver makes them X10.",
    };
    private readonly Option<string> _board = Text("--board", "NAME", "With --wired: the board whose pins to use, as for gait flash.");
    private readonly Option<string> _positions = Text(
        "--positions", "CM,CM,CM,CM", $"Where the line's sensors are; by default {NewHome.UsualPositions}. Three positions make a line of three.");
    private readonly Option<string[]> _rooms = InstallerOptions.Rooms("A room with a motion sensor. Repeat for each.");
    private readonly Option<string[]> _doors = InstallerOptions.Doors("A door that leads out and has a contact. Repeat for each.");
    private readonly Option<string> _avoid = Text("--avoid", "LETTERS", "X10 house codes in use nearby, as B,C.");
    private readonly Option<string> _ledOff = Text(
        "--led-off", "FROM-UNTIL", "The local hours in which the LED is dark, as 22:00-07:00.");
    private readonly Option<string> _log = Text("--from-log", "FILE", "Draft the home file from an event log, and ask nothing.");
    private readonly Option<string> _areas = Text(
        "--area-sensors", "ID,ID", "With --from-log: sensors that watch a whole room, and so are in no suggested line.");
    private readonly Option[] _reading = TableOptions.Create();
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "With --from-log: show how it is read, and write nothing." };
    private readonly Option<string> _homes = Text("--homes", "SHEET", "Write a file for each home of this spreadsheet, and ask nothing.");
    private readonly Option<string> _out = Text("--out", "DIR", "With --homes: the folder for the files. Those in it already are kept.");
    private readonly Option<bool> _force = new("--force") { Description = "Replace an existing file, keeping a copy." };

    public InitCommand(Terminal terminal)
        : base("init", "Write a home file, and propose an X10 address or a pin for each sensor.")
    {
        _terminal = terminal;
        Option[] options =
        [
            _config, _home, _zone, _broker, _user, _ca, _receiver, _wired, _board, _positions, _rooms, _doors, _avoid, _ledOff,
            _log, _areas, .. _reading, _dryRun, _homes, _out, _force,
        ];
        Array.ForEach(options, Options.Add);
        SetAction(RunAsync);
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static (string, string)? Hours(string text) => text.Split('-') switch
    {
        [""] => null,
        [string from, string until] => (from, until),
        _ => throw new BadInputException($"--led-off is {Excerpt.Of(text)}. Give two times, as 22:00-07:00."),
    };

    private static string Save(Home home, string path)
    {
        string replaced = File.Exists(path) ? $"; the old one is {HomeFile.Backup(path)}" : "";
        NewHome.Save(home, path);
        return $"Wrote {path} for {home.Name}, in the time zone {home.Zone.Id}{replaced}.";
    }

    private LogDraft Draft(ParseResult parsed, string log, string path)
    {
        Option[] taken = [_config, _home, _zone, _log, _areas, .. _reading, _dryRun, _force];
        if (Options.Except(taken).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } other)
        {
            throw new BadInputException($"{other.Name} does not go with --from-log. Add what you need to the drafted file.");
        }

        // This computer's zone says nothing of where the log was recorded.
        return parsed.GetValue(_home) is { } name && parsed.GetValue(_zone) is { } zone
            ? LogDraft.Of(log, TableOptions.Of(parsed), name, zone, path, NewHome.Names(parsed.GetValue(_areas) ?? ""), _terminal.Warn)
            : throw new BadInputException("--from-log needs --home NAME and --timezone ZONE, the zone in which the home lies.");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        if ((parsed.GetValue(_homes) ?? parsed.GetValue(_out)) is not null)
        {
            return await WriteSheetAsync(parsed, cancel);
        }

        string path = parsed.GetRequiredValue(_config);
        if (Directory.Exists(path) || path.Trim() == "")
        {
            throw new BadInputException($"--config is {Excerpt.Of(path)}. Name a file, such as home.json.");
        }

        if (File.Exists(path) && !parsed.GetValue(_force) && !parsed.GetValue(_dryRun))
        {
            throw new BadInputException($"{path} exists already. Name another file with --config, or replace it with --force.");
        }

        Option[] ofLogs = [_areas, _dryRun, .. _reading];
        if (parsed.GetValue(_log) is null && Array.Find(ofLogs, option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new BadInputException($"{stray.Name} goes only with --from-log.");
        }

        if (parsed.GetValue(_log) is { } log)
        {
            LogDraft draft = await Task.Run(() => Draft(parsed, log, path), cancel);
            draft.Reading.ForEach(_terminal.Out.WriteLine);
            if (!parsed.GetValue(_dryRun))
            {
                _terminal.Out.WriteLine(Save(draft.Home, path));
                LogDraftText.Print(_terminal.Out, draft, log, path);
            }

            return GaitCommand.Done;
        }

        Home made = (await AnswersAsync(parsed, parsed.GetValue(_home), path, cancel)).Build(path);
        string task = !made.HasPins ? "Set the sensors to these addresses"
            : made.Receiver == ReceiverModel.None ? "Wire the sensors to these pins"
            : "Wire the line to these pins, and set the other sensors to these addresses";
        _terminal.Out.WriteLine($"{Save(made, path)} {task}:");
        SensorTable.Print(_terminal, made);
        if (made.Broker is { Tls: true } broker && !File.Exists(broker.CaFile))
        {
            _terminal.Warn(broker.CaFile is null
                ? $"gait flash will need the broker's CA file. Name it in {path} as broker.ca, or run this again with --force --ca."
                : $"there is no file {broker.CaFile}. Put the broker's CA file there before gait flash.");
        }

        string board = parsed.GetValue(_board) is { } name ? $" --board {name}" : "";
        _terminal.Out.WriteLine($"Mount them, then run: gait flash --config {path}{board}");
        return GaitCommand.Done;
    }

    private async Task<int> WriteSheetAsync(ParseResult parsed, CancellationToken cancel)
    {
        Option[] ofOneHome = [_config, _home, _user, _log, _areas, .. _reading, _dryRun, _force];
        if (Array.Find(ofOneHome, option => parsed.GetResult(option) is { Implicit: false }) is { } other)
        {
            throw new BadInputException($"{other.Name} does not go with --homes.");
        }

        if (parsed.GetValue(_homes) is not { } sheet || parsed.GetValue(_out) is not { Length: > 0 } folder)
        {
            throw new BadInputException("--homes SHEET and --out DIR go together.");
        }

        NewHome usual = await AnswersAsync(parsed, "unnamed", Path.Combine(folder, InstallerOptions.UsualConfig), cancel);
        List<SheetHome> homes = new HomeSheet(usual, folder).Read(sheet, _terminal.Warn);
        Directory.CreateDirectory(folder);
        foreach (SheetHome made in homes.Where(made => made.IsNew))
        {
            NewHome.Save(made.Home, made.Path);
            IEnumerable<string> sensors = made.Home.Sensors.Select(sensor => $"{sensor.Id} {sensor.Source ?? "to be learned"}");
            _terminal.Out.WriteLine($"{made.Home.Name} ({made.Home.Zone.Id}): {string.Join(", ", sensors)}");
        }

        int written = homes.Count(made => made.IsNew);
        _terminal.Out.WriteLine($"Wrote {written} home file(s) in {folder}, and kept {homes.Count - written}. Next, run:");
        _terminal.Out.WriteLine($"  gait broker add --config {folder}");
        _terminal.Out.WriteLine($"  gait home add --config {folder} --db DB");
        return GaitCommand.Done;
    }

    /// <summary>Null for an X10 line.</summary>
    private IReadOnlyList<int>? FreePins(ParseResult parsed) => parsed.GetValue(_wired)
        ? PinsOf(parsed.GetValue(_board) is { } name ? BoardProfiles.Find(name) : BoardProfiles.BuiltIn[0])
        : parsed.GetValue(_board) is not null || NewHome.IsNone(parsed.GetValue(_receiver))
            ? throw new BadInputException("--board and --receiver none go only with --wired.")
            : null;

    /// <summary>A doubt about the profile is told before the sensors are wired by it.</summary>
    private IReadOnlyList<int> PinsOf(BoardProfile board)
    {
        PinPlan.Warnings(board).ToList().ForEach(_terminal.Warn);
        return board.UsablePins;
    }

    private async Task<NewHome> AnswersAsync(ParseResult parsed, string? name, string path, CancellationToken cancel)
    {
        bool asking = name is null;
        if (asking && !_terminal.IsInteractive)
        {
            throw new BadInputException("The home needs a name. Give --home NAME, or run this in a terminal to be asked.");
        }

        var questions = new Questions(_terminal, cancel);
        var answers = new NewHome("unnamed", "UTC")
        {
            Receiver = parsed.GetValue(_receiver),
            FreePins = FreePins(parsed),
            AvoidedHouses = NewHome.Houses(parsed.GetValue(_avoid) ?? ""),
        };

        // Each answer is checked at once, so that a slip costs one question and not all of them.
        async Task TakeAsync(string? given, string question, string usual, Func<string, NewHome> apply)
        {
            NewHome Checked(string text)
            {
                NewHome next = apply(text);
                next.Build(path);
                return next;
            }

            answers = given is null && asking ? await questions.AskAsync(question, usual, Checked) : Checked(given ?? usual);
        }

        string? Listed(Option<string[]> option) => parsed.GetValue(option) is { Length: > 0 } names ? string.Join(',', names) : null;
        string localZone = NewHome.LocalZone();
        answers.Build(path);
        await TakeAsync(name, "The home's name, such as h001", "", text => answers with { Name = text });
        await TakeAsync(parsed.GetValue(_zone), "Time zone", localZone, text => answers with { Zone = text });
        await TakeAsync(parsed.GetValue(_broker), "Broker URL (Enter for none yet)", "", text => answers with
        {
            BrokerUrl = text == "" ? null : text,
            User = parsed.GetValue(_user),
            CaFile = parsed.GetValue(_ca),
        });
        if (answers.BrokerUrl is { } url && BrokerUrl.Parse(url).Tls)
        {
            await TakeAsync(
                answers.CaFile, "The broker's CA certificate file (Enter for none yet)", "",
                text => answers with { CaFile = Questions.Unquoted(text) });
        }

        await TakeAsync(
            parsed.GetValue(_positions), "Line positions in cm (three or four)", NewHome.UsualPositions,
            text => answers with { PositionsCm = NewHome.Positions(text) });
        await TakeAsync(
            Listed(_rooms), "Rooms with a sensor, between commas (Enter for none)", "",
            text => answers with { Rooms = NewHome.Names(text) });
        await TakeAsync(
            Listed(_doors), "Outer doors with a contact (Enter for none)", "", text => answers with { Doors = NewHome.Names(text) });
        await TakeAsync(
            parsed.GetValue(_ledOff), "Hours for a dark LED, as 22:00-07:00 (Enter for none)", "",
            text => answers with { LedOff = Hours(text) });
        return answers;
    }
}
