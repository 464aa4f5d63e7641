namespace Gait.Setup.Flashing.Images;

/// <summary>One assembly in an image. The last two fields are set where it needs native code in the firmware.</summary>
internal sealed record ImageAssembly(
    string Name, string Version, int Bytes, string? NativeVersion = null, string? NativeChecksum = null);
