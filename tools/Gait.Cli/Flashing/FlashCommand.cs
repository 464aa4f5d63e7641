using System.CommandLine;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Cli.Flashing;

/// <summary>`gait flash`.</summary>
internal sealed class FlashCommand(Terminal terminal)
{
    private readonly Option<string?> _config = Text("--config", "HOME.json", "The home file.");
    private readonly Option<string?> _port = Text("--port", "DEVICE", "The board's serial port.");
    private readonly Option<string?> _ssid = Text(
        "--ssid", "NAME", $"The 2.4 GHz Wi-Fi network. Password: {FlashQuestions.WifiVariable}.");
    private readonly ImageOptions _images = new();
    private readonly Option<string?> _firmware = Text("--firmware", "VERSION", "The nanoFramework version, if not the profile's.");
    private readonly Option<string?> _archive = Text(
        "--firmware-archive", "DIR", "A nanoff archive to take the firmware from, offline.");
    private readonly Option<string?> _nanoff = Text("--nanoff", "PATH", "nanoff, if it is not a global tool. Or set GAIT_NANOFF.");
    private readonly Option<bool> _openNetwork = Flag("--open-network", "The Wi-Fi network has no password.");
    private readonly Option<bool> _noBrokerPassword = Flag("--no-broker-password", "The broker asks for no password.");
    private readonly Option<bool> _update = Flag("--update", "Replace only the firmware and the image.");
    private readonly Option<bool> _noUpdates = Flag("--no-updates", "Leave the loader out. The board then takes no software from afar.");
    private readonly Option<bool> _erase = Flag("--erase", "Clear the whole flash first. Walks not yet sent are lost.");
    private readonly Option<bool> _dryRun = Flag("--dry-run", "Print the steps and do nothing.");

    private readonly Option<string?> _board = Text(
        "--board",
        "NAME",
        $"{string.Join(", ", BoardProfiles.BuiltIn.Select(board => board.Name))} or a profile's path. The first if left out.");

    public Command Build()
    {
        var command = new Command("flash", "Put the firmware, the Wi-Fi network and a home's settings on an ESP32.")
        {
            _config, _board, _port, _ssid, _openNetwork, _noBrokerPassword, _update, _erase, _dryRun,
            _images.Image, _images.Keys, _noUpdates, _firmware, _archive, _nanoff,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    private static Home LoadHome(string path, Func<BoardProfile> board)
    {
        try
        {
            return HomeFile.Load(path);
        }
        catch (BadInputException e) when (e.InnerException is PinTakenException taken)
        {
            throw new BadInputException($"{e.Message} {PinPlan.Free(board(), taken.UsedPins)}", e);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        FlashPlan plan = Plan(parsed);
        if (parsed.GetValue(_dryRun))
        {
            foreach ((int index, FlashStep step) in plan.Steps().Index())
            {
                terminal.Out.WriteLine($"{index + 1}. {step.Title}\n   {step.Call}");
            }

            return GaitCommand.Done;
        }

        NanoffProcess nanoff = NanoffProcess.Locate(parsed.GetValue(_nanoff) ?? terminal.Variable("GAIT_NANOFF"));
        await new Flasher(plan, nanoff, terminal.Error.WriteLine).RunAsync(cancel);
        terminal.Error.WriteLine(plan.Loader is { } loader
            ? $"The board's update key is {loader.Keys.PathOf(loader.Key.Board)}, in place of any that it had. `gait update` needs "
                + "that file: keep it secret, back it up, and give it to whoever runs the fleet."
            : $"This board takes no software from afar, because {WhyNoUpdates(parsed, plan.Board, plan.Image)}.");
        string next = plan.Installation is null ? "gait check" : "gait learn --gateway in a new home, then gait check";
        terminal.Out.WriteLine($"The gateway on {plan.Port} has started, on nanoFramework {plan.Firmware}. Next: {next}.");
        return GaitCommand.Done;
    }

    private FlashPlan Plan(ParseResult parsed)
    {
        bool dryRun = parsed.GetValue(_dryRun);
        bool update = parsed.GetValue(_update);
        Option[] notForUpdates = [_config, _ssid, _openNetwork, _noBrokerPassword, _erase];
        if (update && notForUpdates.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } clash)
        {
            throw new BadInputException(
                $"--update keeps the board's Wi-Fi, settings and journal, so {clash.Name} cannot go with it.");
        }

        var ask = new FlashQuestions(terminal, dryRun);
        BoardProfile Board() => BoardProfiles.Find(parsed.GetValue(_board) ?? ask.Board());
        Home? home = update ? null : LoadHome(parsed.GetValue(_config) ?? ask.HomeFile(), Board);
        BoardProfile board = Board();
        DeviceImage image = OpenImage(parsed, dryRun);
        foreach (string warning in CertificateExpiry.Warnings(home?.Broker, DateTimeOffset.UtcNow).Concat(PinPlan.Warnings(board)))
        {
            terminal.Warn(warning);
        }

        var plan = new FlashPlan(board, parsed.GetValue(_port) ?? ask.Port(), image)
        {
            FirmwareArchive = parsed.GetValue(_archive) is { Length: > 0 } archive ? Path.GetFullPath(archive) : null,
            Erase = parsed.GetValue(_erase),
            Loader = WhyNoUpdates(parsed, board, image) is null ? LoaderSetup.Of(image, _images.KeyFolderOf(parsed, terminal)) : null,
            Installation = home is null ? null : Installation.Of(
                home,
                board,
                () => new WifiNetwork(
                    parsed.GetValue(_ssid) ?? ask.Ssid(), parsed.GetValue(_openNetwork) ? "" : ask.WifiPassword()),
                broker => parsed.GetValue(_noBrokerPassword) ? null : ask.BrokerPassword(broker)),
        };
        return plan with { Firmware = parsed.GetValue(_firmware) ?? plan.Firmware };
    }

    private string? WhyNoUpdates(ParseResult parsed, BoardProfile board, DeviceImage image) =>
        board.WhyNoUpdates ?? (parsed.GetValue(_noUpdates) ? "--no-updates was given" : image.WhyNoLoader());

    private DeviceImage OpenImage(ParseResult parsed, bool dryRun)
    {
        if (_images.ImagePath(parsed) is null && dryRun)
        {
            terminal.Warn($"There is no image yet. `{DeviceImage.BuildCommand}` makes it.");
            return DeviceImage.NotYetBuilt();
        }

        return _images.OpenImage(parsed);
    }
}
