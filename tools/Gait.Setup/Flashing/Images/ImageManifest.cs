using Gait.Model.Homes;

namespace Gait.Setup.Flashing.Images;

/// <summary>One assembly in an image. The last two fields are set where it needs native code in the firmware.</summary>
internal sealed record ImageAssembly(
    string Name, string Version, int Bytes, string? NativeVersion = null, string? NativeChecksum = null);

/// <summary>What an image holds, and the nanoFramework firmware that it was built for.</summary>
internal sealed record ImageManifest(
    int Version, string Firmware, int Bytes, string Sha256, IReadOnlyList<ImageAssembly> Assemblies)
{
    public const int FormatVersion = 1;

    private const string Again = "Copy or build the image again.";

    public static ImageManifest Load(string path) => new JsonFile("an image's manifest", Again).Load(path, root =>
    {
        JsonField version = root.Required("version", "1");
        JsonField assemblies = root.Required("assemblies", "[]");
        return new ImageManifest(
            version.Whole(0, int.MaxValue) == FormatVersion ? FormatVersion : throw version.Wrong("needs a later release of gait."),
            root.Required("firmware", "\"1.17.0.339\"").Text(),
            BytesOf(root),
            root.Required("sha256", "\"048c...\"").Text(),
            assemblies.Items() is [_, ..] items ? [.. items.Select(AssemblyOf)] : throw assemblies.Wrong($"lists nothing. {Again}"));
    });

    private static int BytesOf(JsonField part) => part.Required("bytes", "1024").Whole(0, int.MaxValue);

    private static ImageAssembly AssemblyOf(JsonField part) => new(
        part.Required("name", "\"mscorlib\"").Text(),
        part.Required("version", "\"1.0.0.0\"").Text(),
        BytesOf(part),
        part["nativeVersion"]?.Text(),
        part["nativeChecksum"]?.Text());
}
