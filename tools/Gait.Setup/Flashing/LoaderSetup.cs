using Gait.Model.Updates;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Updates;

namespace Gait.Setup.Flashing;

/// <summary>What makes a board take software from afar: the loader, the application as files, and a key of its own.</summary>
internal sealed record LoaderSetup(DeviceImage Loader, UpdateImage Application, UpdateKey Key, KeyFolder Keys)
{
    private const string Flashed = Slot.Prefix + Slot.Flashed;

    /// <summary>The software that came from afar. Each slot's head is listed first, since a slot without one counts as empty.</summary>
    public static IEnumerable<string> SlotFiles =>
        from slot in (string[])["a", "b"]
        from suffix in (string[])[Slot.HeadSuffix, Slot.NotesSuffix, Slot.CodeSuffix]
        select Slot.Prefix + slot + suffix;

    public static IEnumerable<string> AllFiles => [.. SlotFiles, Flashed + Slot.HeadSuffix, Flashed + Slot.CodeSuffix, BoardKey.FileName];

    public BoardStoredFile Code => new(Flashed + Slot.CodeSuffix, Application.Code);

    public BoardStoredFile[] HeadAndKey =>
        [new(Flashed + Slot.HeadSuffix, Application.HeadFor(Key, attempt: 0)), new(BoardKey.FileName, Key.Encode(), IsSecret: true)];

    /// <summary>nanoff cannot read a board's files, so every flashing makes a new key.</summary>
    public static LoaderSetup Of(DeviceImage image, KeyFolder keys) => new(image.OpenLoader(), image.ForLoader(), UpdateKey.New(), keys);
}
