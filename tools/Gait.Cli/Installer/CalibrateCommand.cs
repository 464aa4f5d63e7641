using System.CommandLine;
using Gait.Cli.Gateways;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Setup.Calibration;

namespace Gait.Cli.Installer;

internal sealed class CalibrateCommand : Command
{
    private const double LongestOffsetS = 40 * 86_400;

    private readonly Terminal _terminal;
    private readonly Option<string[]> _configs = Each(
        "--config", "HOME.json", "The home file. Repeat it to fit rho across several lines.");
    private readonly Option<string[]> _references = Each(
        "--reference", "CSV", "The true speeds, one file for each home. Without it you are asked.");
    private readonly Option<string[]> _captures = Each(
        "--capture", "FILE", "Take the walks from a capture or event log, one for each home.");
    private readonly StoredCopy _stored =
        new("Store the new home file in this database, and take the walks from it unless --capture or --gateway is given.");
    private readonly Option<bool> _gateway =
        new("--gateway") { Description = "Take the walks from the gateway, over MQTT (the default)." };
    private readonly Option<string> _distance =
        new("--distance") { Description = "The distance timed by stopwatch.", HelpName = "METRES" };
    private readonly Option<string[]> _offsets = Each(
        "--offset", "SECONDS", "How far the reference's clock is ahead, one for each home.");
    private readonly Option<string> _rho = new("--rho") { Description = "Use this rho, and fit none.", HelpName = "RHO" };
    private readonly Option<bool> _dryRun =
        new("--dry-run") { Description = "Show the result and draw the plot, but keep the home file." };
    private readonly GatewayLogin _login = new();

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fit the line's model to speeds from a gait mat or a stopwatch.")
    {
        _terminal = terminal;
        _configs.DefaultValueFactory = _ => [InstallerOptions.UsualConfig];
        Option[] options =
            [_configs, _references, _captures, _stored.Option, _gateway, _distance, _offsets, _rho, _dryRun, .. _login.Options,
            .. TableOptions.Create()];
        Array.ForEach(options, Options.Add);
        SetAction(RunAsync);
    }

    private static Option<string[]> Each(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static double Metres(string text) => InstallerOptions.Number("--distance", text, 1, 50);

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        string[] paths = parsed.GetRequiredValue(_configs);
        double? givenRho = parsed.GetValue(_rho) is { } text
            ? InstallerOptions.Number("--rho", text, HomeLimits.MinRho, HomeLimits.MaxRho)
            : null;
        if (parsed.GetValue(_captures) is { Length: > 0 } && parsed.GetValue(_gateway))
        {
            throw new BadInputException("Give only one of --gateway and --capture.");
        }

        _stored.Check(parsed);
        if (paths.DistinctBy(Path.GetFullPath).Count() < paths.Length)
        {
            throw new BadInputException(
                "--config names one file twice. Give each home once, with all its walks in one reference file.");
        }

        var sets = new List<CalibrationSet>();
        foreach ((int index, string path) in paths.Index())
        {
            Home home = HomeFile.Load(path);
            sets.Add(home.Line is null
                ? throw new BadInputException($"{path}: line is missing, so there is nothing to calibrate. Run `gait learn`.")
                : await PairAsync(parsed, index, home, cancel));
        }

        CalibratedLine[] lines = Calibrator.Calibrate(sets, givenRho);
        foreach ((CalibratedLine line, string path) in lines.Zip(paths))
        {
            CalibrationTable.Print(_terminal, line, fittedRho: givenRho is null && lines.Length > 1);
            string plot = Path.ChangeExtension(path, ".calibration.svg");
            await File.WriteAllTextAsync(plot, CalibrationPlot.Svg(line), cancel);
            _terminal.Out.WriteLine($"The plot is {plot}.");
            if (!parsed.GetValue(_dryRun))
            {
                HomeUpdate.Save(_terminal, line.Home, path);
                _stored.Update(parsed, line.Home, _terminal);
            }
        }

        return GaitCommand.Done;
    }

    /// <summary>One home's value of an option that is given once for each home, or not at all.</summary>
    private string? ValueFor(ParseResult parsed, Option<string[]> option, int index)
    {
        int homes = parsed.GetRequiredValue(_configs).Length;
        string[] values = parsed.GetValue(option) ?? [];
        return values.Length == 0 || values.Length == homes
            ? values.ElementAtOrDefault(index)
            : throw new BadInputException(
                $"There are {homes} of --config and {values.Length} of {option.Name}. Give one for each, in order.");
    }

    private async Task<CalibrationSet> PairAsync(ParseResult parsed, int index, Home home, CancellationToken cancel)
    {
        double? distanceM = parsed.GetValue(_distance) is { } metres ? Metres(metres) : null;
        string? capture = ValueFor(parsed, _captures, index);
        string? db = capture is null && !parsed.GetValue(_gateway) ? parsed.GetValue(_stored.Option) : null;
        if (ValueFor(parsed, _references, index) is not { } reference)
        {
            return _terminal.IsInteractive && (capture ?? db) is null
                ? await TimeByHandAsync(parsed, parsed.GetRequiredValue(_configs)[index], home, distanceM, cancel)
                : throw new BadInputException(
                    "Give the true speeds with --reference CSV. Only with a gateway and a terminal can you be asked.");
        }

        long? offsetMs = ValueFor(parsed, _offsets, index) is { } seconds
            ? (long)(InstallerOptions.Number("--offset", seconds, -LongestOffsetS, LongestOffsetS) * 1000)
            : null;
        List<ReferenceWalk> truth = ReferenceFile.Read(reference, home.Zone, distanceM, _terminal.Warn, options: TableOptions.Of(parsed));
        List<Walk> walks;
        if (capture is not null)
        {
            walks = ProgressBar.Run(
                _terminal, $"Reading {capture}", (warn, progress) => RecordedWalks.Of(home, capture, warn, progress));
        }
        else if (db is not null)
        {
            using Database store = Database.Open(db);
            walks = [.. store.ReadWalks(home.Name, Period.All)];
        }
        else
        {
            await using GatewayClient client = await _login.ConnectAsync(_terminal, parsed, home, cancel);
            _terminal.Error.WriteLine($"Fetching up to {GatewayWalks.Latest} of the gateway's latest walks.");
            walks = await GatewayWalks.FetchAsync(client, _terminal.Error.WriteLine, cancel);
        }

        return CalibrationSet.Of(home, truth, walks, offsetMs, _terminal.Warn);
    }

    private async Task<CalibrationSet> TimeByHandAsync(
        ParseResult parsed, string path, Home home, double? distanceM, CancellationToken cancel)
    {
        var questions = new Questions(_terminal, cancel);
        double metres = distanceM ?? await questions.AskAsync("The distance that you time, in metres", "4", Metres);
        string file = Path.ChangeExtension(path, $".stopwatch-{DateTime.Now:yyyyMMdd-HHmmss}.csv");
        await using GatewayClient client = await _login.ConnectAsync(_terminal, parsed, home, cancel);
        var session = new StopwatchSession(file, metres, questions.LineAsync, _terminal.Error.WriteLine);
        List<Walk> walks = await session.RunAsync(client, cancel);
        return CalibrationSet.Of(
            home, ReferenceFile.Read(file, home.Zone, null, _terminal.Warn), walks, knownOffsetMs: 0, _terminal.Warn);
    }
}
