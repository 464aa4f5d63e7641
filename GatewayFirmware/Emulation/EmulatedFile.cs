namespace GatewayFirmware.Emulation;

/// <summary>A file of <see cref="EmulatedFlash"/>. Tests may damage its bytes.</summary>
internal sealed class EmulatedFile
{
    /// <summary>Null for a slot that is free.</summary>
    public string? Name;

    public byte[] Data = new byte[0];
    public int Length;

    public int Blocks => Name == null ? 0 : BlocksFor(Length);

    /// <summary>littlefs keeps a file that fits its cache of 512 bytes in the directory.</summary>
    public static int BlocksFor(int length) => length <= 512 ? 0 : (length + EmulatedFlash.BlockBytes - 1) / EmulatedFlash.BlockBytes;
}
