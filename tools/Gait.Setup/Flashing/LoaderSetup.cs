using Gait.Model.Updates;
using Gait.Setup.Flashing.Images;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Updates;

namespace Gait.Setup.Flashing;

/// <summary>What makes a board take software from afar: the loader, the application as files, and a key of its own.</summary>
internal sealed record LoaderSetup(DeviceImage Loader, UpdateImage Application, UpdateKey Key, KeyFolder Keys)
{
    private const string Flashed = Slot.Prefix + Slot.Flashed;

    /// <summary>Deletes what came from afar, so that the image that is flashed is the one that runs. Each slot's head goes first.</summary>
    public static IEnumerable<BoardStoredFile> EmptySlots =>
        from slot in (string[])["a", "b"]
        from suffix in (string[])[Slot.HeadSuffix, Slot.NotesSuffix, Slot.CodeSuffix]
        select new BoardStoredFile(Slot.Prefix + slot + suffix, Content: null);

    /// <summary>Gives the room back to the journal, on a board that goes without the loader.</summary>
    public static IEnumerable<BoardStoredFile> NoFiles => EmptySlots.Concat(
        ((string[])[Flashed + Slot.HeadSuffix, Flashed + Slot.CodeSuffix, BoardKey.FileName]).Select(name => new BoardStoredFile(name, null)));

    public IEnumerable<BoardStoredFile> Files => EmptySlots.Concat(
    [
        new(Flashed + Slot.CodeSuffix, Application.Code),
        new(Flashed + Slot.HeadSuffix, Application.HeadFor(Key, attempt: 0)),
        new(BoardKey.FileName, Key.Encode(), IsSecret: true),
    ]);

    /// <summary>nanoff cannot read a board's files, so every flashing makes a new key.</summary>
    public static LoaderSetup Of(DeviceImage image, KeyFolder keys) => new(image.OpenLoader(), image.ForLoader(), UpdateKey.New(), keys);
}
