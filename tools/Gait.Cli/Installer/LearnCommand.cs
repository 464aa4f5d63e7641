using System.CommandLine;
using Gait.Cli.Gateways;
using Gait.Data.Reading;
using Gait.Gateway.Mqtt;
using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Setup.Drafting;
using Gait.Setup.Learning;

namespace Gait.Cli.Installer;

internal sealed class LearnCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Option<string> _config = InstallerOptions.Config();
    private readonly Option<string> _capture = new("--capture") { Description = "Learn from this capture.", HelpName = "FILE" };
    private readonly Option<string> _port =
        new("--port") { Description = "Listen to a receiver on this serial port.", HelpName = "DEVICE" };
    private readonly Option<bool> _gateway = new("--gateway") { Description = "Listen through the flashed gateway, over MQTT." };
    private readonly Option<string[]> _rooms = InstallerOptions.Rooms(
        "A sensor to wave at, new or known, in order; by default all in the file.");
    private readonly Option<string[]> _doors = InstallerOptions.Doors("An outer door to open and close, after the rooms.");
    private readonly Option<bool> _lineOnly = new("--line-only") { Description = "Learn the line, and no room sensors." };
    private readonly Option<bool> _roomsOnly = new("--rooms-only") { Description = "Keep the line as it is, with no walks." };
    private readonly Option<int> _timeout = InstallerOptions.Timeout("How long the walks, and then each sensor, may take.");
    private readonly GatewayLogin _login = new();
    private readonly StoredCopy _stored = new();

    public LearnCommand(Terminal terminal)
        : base("learn", "Find the line's sensors as you walk it, and name room sensors as you wave at them.")
    {
        _terminal = terminal;
        Option[] options =
            [_config, _capture, _port, _gateway, _rooms, _doors, _lineOnly, _roomsOnly, _timeout, .. _login.Options, _stored.Option];
        Array.ForEach(options, Options.Add);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_config);
        var draft = new HomeDraft(HomeFile.Load(path), _terminal.Warn);
        _stored.Check(parsed);
        if (!parsed.GetValue(_roomsOnly) && draft.Home.Line is null)
        {
            draft.AddUsualLine();
        }

        Sensor[] wanted = Wanted(parsed, draft, path);
        Home before = draft.Home;
        Sensor[] missed;
        try
        {
            missed = await LearnAsync(parsed, draft, wanted, cancel);
        }
        catch (Exception e) when (e is OperationCanceledException or JobFailedException && !ReferenceEquals(draft.Home, before))
        {
            // The walks need not be done again.
            HomeUpdate.Save(_terminal, draft.Home, path);
            _stored.Update(parsed, draft.Home, _terminal);
            throw;
        }

        SensorTable.Print(_terminal, draft.Home);
        HomeUpdate.Save(_terminal, draft.Home, path);
        _stored.Update(parsed, draft.Home, _terminal);
        foreach (string risk in AddressPlan.Risks(draft.Home))
        {
            _terminal.Warn(risk);
        }

        foreach (Sensor sensor in draft.Displaced())
        {
            _terminal.Warn(
                $"{sensor.Id} has no {(sensor.Pin is null ? "address" : "pin")} now: {sensor.Source} is another sensor's. "
                + "Learn it again with --rooms-only.");
        }

        if (missed.Length == 0)
        {
            return GaitCommand.Done;
        }

        // A capture of the walks alone is a whole job, unless rooms were asked for.
        string message =
            $"no wave was recognised for {string.Join(", ", missed.Select(sensor => sensor.Id))}. Try again with --rooms-only.";
        if (parsed.GetValue(_capture) is null || parsed.GetValue(_roomsOnly) || Named(parsed, draft).Length > 0)
        {
            throw new JobFailedException(message);
        }

        _terminal.Warn(message);
        return GaitCommand.Done;
    }

    private Sensor[] Named(ParseResult parsed, HomeDraft draft) =>
    [
        .. (parsed.GetValue(_rooms) ?? []).Select(id => draft.Find(id.Trim()) ?? new Sensor(id.Trim(), Room: id.Trim())),
        .. (parsed.GetValue(_doors) ?? []).Select(
            id => (draft.Find(id.Trim()) ?? new Sensor(id.Trim())) with { Kind = SensorKind.Entrance }),
    ];

    private Sensor[] Wanted(ParseResult parsed, HomeDraft draft, string path)
    {
        Sensor[] named = Named(parsed, draft);
        if (parsed.GetValue(_lineOnly))
        {
            return named.Length == 0 && !parsed.GetValue(_roomsOnly)
                ? []
                : throw new BadInputException("--line-only does not go with --rooms-only, --room or --door.");
        }

        draft.CheckNames(named, path);
        return named.Length > 0 ? named : draft.RoomSensors;
    }

    private async Task<Sensor[]> LearnAsync(ParseResult parsed, HomeDraft draft, Sensor[] wanted, CancellationToken cancel)
    {
        var questions = new Questions(_terminal, cancel);
        (string? file, string? device, bool remote) = (parsed.GetValue(_capture), parsed.GetValue(_port), parsed.GetValue(_gateway));
        if (draft.Home.Receiver == ReceiverModel.None || (draft.Home.HasWiredLine && !parsed.GetValue(_roomsOnly)))
        {
            remote |= file is null;
            if (device is not null)
            {
                throw new BadInputException("Only the board hears wired sensors, so --port cannot. Give --gateway.");
            }
        }

        if (file is null && device is null && !remote && _terminal.IsInteractive)
        {
            string? answer = await questions.LineAsync(
                "The receiver's serial port, such as COM3 or /dev/ttyUSB0 (Enter for the flashed gateway)");
            (device, remote) = string.IsNullOrEmpty(answer) ? (null, true) : (answer, false);
        }

        switch (file, device, remote)
        {
            case (not null, null, false):
                return FromCapture(file, parsed, draft, wanted);
            case (null, not null, false):
                await using (var air = new SerialBurstSource(device, draft.Home.Receiver, _terminal.Error.WriteLine))
                {
                    return await LiveAsync(air, parsed, draft, wanted, cancel);
                }

            case (null, null, true):
                await using (GatewayClient client = await _login.ConnectAsync(_terminal, parsed, draft.Home, cancel))
                {
                    await using GatewayBurstSource air = await GatewayBurstSource.ListenAsync(client, saw: null, cancel);
                    return await LiveAsync(air, parsed, draft, wanted, cancel);
                }

            default:
                throw new BadInputException("Say where to listen, with one of --port DEVICE, --gateway and --capture FILE.");
        }
    }

    private Sensor[] FromCapture(string file, ParseResult parsed, HomeDraft draft, Sensor[] wanted)
    {
        if (Recording.Detect(file) != RecordingKind.Capture)
        {
            throw new BadInputException($"{file} is not a capture. Addresses are learned from the receiver's own bytes.");
        }

        HeardBurst[] bursts = ProgressBar.Run(
            _terminal,
            $"Reading {file}",
            (warn, progress) => Replay.Bursts(draft.Home, CaptureFile.Read(file, warn, progress)).ToArray());
        var learner = new CaptureLearner(draft, bursts, _terminal.Error.WriteLine);
        if (!parsed.GetValue(_roomsOnly))
        {
            learner.LearnLine();
        }

        return wanted.Length == 0 ? [] : learner.LearnRooms(wanted);
    }

    private async Task<Sensor[]> LiveAsync(IBurstSource air, ParseResult parsed, HomeDraft draft, Sensor[] wanted, CancellationToken cancel)
    {
        var learner = new LiveLearner(draft, air.Bursts, TimeSpan.FromSeconds(parsed.GetValue(_timeout)), _terminal.Error.WriteLine);
        if (!parsed.GetValue(_roomsOnly))
        {
            await learner.LearnLineAsync(cancel);
        }

        var questions = new Questions(_terminal, cancel);
        bool asking = _terminal.IsInteractive && !parsed.GetValue(_lineOnly) && Named(parsed, draft).Length == 0;
        var missed = new List<Sensor>();
        async Task LearnAsync(Sensor sensor)
        {
            if (asking)
            {
                learner.CatchUp();
            }

            if (!await learner.LearnRoomAsync(sensor, cancel))
            {
                missed.Add(sensor);
            }
        }

        foreach (Sensor sensor in wanted)
        {
            string question = $"Next is {sensor.Id}. Press Enter and go there, or type s to skip it";
            if (!asking || await questions.LineAsync(question) is not ("s" or "S"))
            {
                await LearnAsync(sensor);
            }
        }

        Sensor? Another(string id) =>
            id == "" ? null : draft.CheckNames([draft.Find(id) ?? new Sensor(id, Room: id)], parsed.GetRequiredValue(_config))[0];
        while (asking
            && await questions.AskAsync("The name of another room with a sensor (Enter to finish)", "", Another) is { } extra)
        {
            await LearnAsync(extra);
        }

        return [.. missed];
    }
}
