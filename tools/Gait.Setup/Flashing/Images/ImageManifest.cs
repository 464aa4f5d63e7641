namespace Gait.Setup.Flashing.Images;

/// <summary>What an image holds, and the nanoFramework firmware that it was built for.</summary>
internal sealed record ImageManifest(
    int Version, string Firmware, int Bytes, string Sha256, IReadOnlyList<ImageAssembly> Assemblies)
{
    public const int FormatVersion = 1;
}
