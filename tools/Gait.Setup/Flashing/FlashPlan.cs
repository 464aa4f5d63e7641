using Gait.Model;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;

namespace Gait.Setup.Flashing;

/// <summary>What <see cref="Flasher"/> makes of a step's result.</summary>
internal enum FlashStage
{
    Tool,
    Chip,
    Firmware,
    NativeCode,

    /// <summary>Writes something, and only has to succeed.</summary>
    Write,

    /// <summary>Writes a key that must be saved here first.</summary>
    Key,

    Verify,
    Started,
}

/// <summary>One step of flashing, as the installer sees it.</summary>
internal sealed record FlashStep(FlashStage Stage, string Title, NanoffCall Call);

/// <summary>
/// What to put on which board, and in what order. No step depends on what an earlier run has left, so repeating the command
/// completes one that was cut off.
/// </summary>
internal sealed record FlashPlan(BoardProfile Board, string Port, DeviceImage Image)
{
    private const string RemoteSettingsPrefix = "gg-c1-";

    /// <summary>The nanoFramework firmware's version. Not every version exists for every target, so the profile's comes first.</summary>
    public string Firmware { get; init; } = Board.Firmware ?? Image.Manifest.Firmware;

    /// <summary>A folder that holds the firmware, in place of nanoff's download.</summary>
    public string? FirmwareArchive { get; init; }

    /// <summary>Whether the whole flash is cleared first, journal included.</summary>
    public bool Erase { get; init; }

    /// <summary>Null keeps the board's Wi-Fi, certificates and settings.</summary>
    public Installation? Installation { get; init; }

    /// <summary>Null deploys the whole image, and the board then takes no software from afar.</summary>
    public LoaderSetup? Loader { get; init; }

    /// <summary>What goes into the firmware's partition for images.</summary>
    public DeviceImage Deployed => Loader?.Loader ?? Image;

    /// <summary>Settings, passwords and certificates. An installer may have come because these lock the board out.</summary>
    private static IEnumerable<string> FilesFromAfar =>
    [
        .. from prefix in (string[])[RemoteSettingsPrefix, Credentials.FilePrefix] from copy in "ab" select prefix + copy,
        .. from file in Enumerable.Range(0, CertificateFiles.Count)
           from place in (int[])[1, 2]
           select CertificateFiles.NameOf(file, place << (2 * file)),
    ];

    public IReadOnlyList<FlashStep> Steps()
    {
        Check();
        string journal = Erase ? "erasing the journal" : "keeping the journal";
        List<FlashStep> steps =
        [
            new(FlashStage.Tool, $"Check that nanoff is a release that gait can drive", NanoffCall.Version()),
            new(FlashStage.Chip, $"Check that the board on {Port} is an {Board.Name}", NanoffCall.ChipDetails(Port)),
            new(
                FlashStage.Firmware,
                $"Install nanoFramework {Firmware}, {journal}",
                NanoffCall.Firmware(Port, Board.Target, Firmware, Erase, FirmwareArchive)),
            new(FlashStage.NativeCode, "Check its native assemblies against the manifest", NanoffCall.RuntimeDetails(Port)),
        ];
        if (Installation is { } home)
        {
            steps.Add(new(FlashStage.Write, $"Store the Wi-Fi network '{home.Wifi.Ssid}'", NanoffCall.Wifi(Port, home.Wifi)));
            bool hasCertificates = home.Certificates.Any(file => file.Content is not null);
            steps.Add(Store(hasCertificates ? "Store the certificates" : "Remove old certificates", home.Certificates));
            steps.Add(Store(
                $"Store the pins and the settings of {home.Name}",
                new(BoardText.FileName, BoardText.Encode(Board)),
                new(SettingsStore.InstalledFile, home.Settings, IsSecret: true)));

            // After the settings, because a gateway falls back on those from afar while its own are half written.
            steps.Add(Remove("Remove the settings, passwords and certificates that came from afar", FilesFromAfar));
        }

        if (Loader is not null)
        {
            // nanoff goes on after a file that failed. In separate steps, the slots last until their replacement is whole.
            steps.Add(Store("Store the application", Loader.Code));
            steps.Add(Store("Store a new update key", Loader.HeadAndKey) with { Stage = FlashStage.Key });
            steps.Add(Remove("Remove the software that came from afar", LoaderSetup.SlotFiles));
        }

        NanoffCall deploy = NanoffCall.Deploy(Port, Deployed.FullPath);
        steps.Add(new(FlashStage.Write, Loader is null ? "Deploy the image" : "Deploy the loader", deploy));
        steps.Add(new(FlashStage.Verify, "Check that the board has loaded the image", NanoffCall.RuntimeDetails(Port)));
        if (Loader is null && Board.HasPsram)
        {
            steps.Add(Remove("Remove the files of an earlier loader", LoaderSetup.AllFiles));
        }

        // nanoff cannot read a file, but tells whether it could delete one. The mark is removed only now, because the old program
        // makes it again if it restarts. nanoff has no command that only restarts a board, so it deploys once more.
        FlashStep removeMark = Remove("Remove the mark of the gateway's last start", [BoardText.StartMark]);
        steps.Add(removeMark);
        steps.Add(new(FlashStage.Write, "Restart the board", deploy));
        steps.Add(new(FlashStage.Started, "Check that the gateway has started with its settings", removeMark.Call));
        return steps;
    }

    private FlashStep Store(string title, params BoardStoredFile[] files) =>
        new(FlashStage.Write, title, NanoffCall.Store(Port, files));

    private FlashStep Remove(string title, IEnumerable<string> names) =>
        Store(title, [.. names.Select(name => new BoardStoredFile(name, Content: null))]);

    private void Check()
    {
        if (Port.Length == 0 || Port.StartsWith('-'))
        {
            throw new BadInputException($"'{Port}' is not a serial port. Give one such as COM3 or /dev/ttyUSB0.");
        }

        if (!BoardProfiles.IsFirmwareVersion(Firmware))
        {
            throw new BadInputException($"'{Firmware}' is not a firmware version, which has four numbers and three dots.");
        }

        PinPlan.RequireUsable(Board);
        Image.RequireSupported();
        if (Image.Manifest.Bytes > Board.DeployKiB * 1024L)
        {
            throw new BadInputException(
                $"The image has {Image.Manifest.Bytes} bytes, and an {Board.Name} has room for {Board.DeployKiB} KiB.");
        }

        if (FirmwareArchive is not null && !Directory.Exists(FirmwareArchive))
        {
            throw new BadInputException($"There is no firmware archive at {FirmwareArchive}.");
        }
    }
}
