using Gait.Model;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;

namespace Gait.Setup.Flashing;

/// <summary>What to put on which board, and in what order.</summary>
internal sealed record FlashPlan(BoardProfile Board, string Port, DeviceImage Image)
{
    /// <summary>The nanoFramework firmware's version. Each target is numbered apart, so the profile's comes first.</summary>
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

    /// <summary>An update writes no settings, and an early image does not say whether it found any.</summary>
    public bool LeavesSettingsUnconfirmed => Installation is null && !Image.Mentions(BoardText.StartMark);

    /// <summary>An installer may have come because these lock the board out, so what is flashed takes their place.</summary>
    private static IEnumerable<BoardStoredFile> CredentialsFromAfar =>
        Enumerable.Range(0, CertificateFiles.Count)
            .SelectMany(file => ((int[])[1, 2]).Select(place => CertificateFiles.NameOf(file, place << (2 * file))))
            .Prepend(Credentials.FilePrefix + "a").Prepend(Credentials.FilePrefix + "b")
            .Select(name => new BoardStoredFile(name, Content: null));

    public IReadOnlyList<FlashStep> Steps()
    {
        Check();
        string journal = Erase ? "erasing the journal" : "keeping the journal";
        List<FlashStep> steps =
        [
            new(FlashStage.Tool, $"Check that nanoff is {NanoffProcess.PinnedVersion}", NanoffCall.Version()),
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
            steps.Add(Store(hasCertificates ? "Store the certificates" : "Remove old certificates", [.. home.Certificates, .. CredentialsFromAfar]));
            steps.Add(Store(
                $"Store the pins and the settings of {home.Name}",
                new(BoardText.FileName, BoardText.Encode(Board)),
                new(SettingsStore.InstalledFile, home.Settings, IsSecret: true)));
        }

        if (Loader is not null)
        {
            steps.Add(new(FlashStage.Key, "Store the application and a new update key", NanoffCall.Store(Port, [.. Loader.Files])));
        }

        // nanoff sees the loader, and not whether that could start the application.
        bool awaitsStart = Loader is not null || (Installation is null && !LeavesSettingsUnconfirmed);
        NanoffCall takeMark = NanoffCall.Store(Port, new BoardStoredFile(BoardText.StartMark, Content: null));
        if (awaitsStart)
        {
            steps.Add(new(FlashStage.Write, "Remove the mark of the gateway's last start", takeMark));
        }

        steps.Add(new(FlashStage.Write, Loader is null ? "Deploy the image" : "Deploy the loader", NanoffCall.Deploy(Port, Deployed.FullPath)));
        steps.Add(new(FlashStage.Verify, "Check that the board has loaded the image", NanoffCall.RuntimeDetails(Port)));
        if (Loader is null && Board.HasPsram)
        {
            steps.Add(Store("Remove the files of an earlier loader", [.. LoaderSetup.NoFiles]));
        }

        if (awaitsStart)
        {
            steps.Add(new(FlashStage.Started, "Check that the gateway has started with its settings", takeMark));
        }

        return steps;
    }

    private FlashStep Store(string title, params BoardStoredFile[] files) =>
        new(FlashStage.Write, title, NanoffCall.Store(Port, files));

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
