using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Updates;
using GatewayFirmware.Updates;

namespace Gait.Setup.Flashing.Images;

/// <summary>
/// A release has two images. NAME.bin holds everything, and runs without a loader. NAME.loader.bin holds the libraries and the
/// loader, which reads the rest of NAME.bin from a file.
/// </summary>
internal static class LoaderImages
{
    /// <summary>In the order of loading.</summary>
    private static readonly string[] Application = ["GatewayFirmware.Core", "GatewayFirmware.Esp32"];

    public static bool IsLibrary(ImageAssembly assembly) => !Application.Contains(assembly.Name);

    public static string LoaderPathOf(string imagePath) => Path.ChangeExtension(imagePath, ".loader.bin");

    /// <summary>Why a board cannot be given this image under a loader, or null.</summary>
    public static string? WhyNoLoader(this DeviceImage image) =>
        image.IsBuilt && !File.Exists(LoaderPathOf(image.FullPath)) ? $"there is no {LoaderPathOf(image.FullPath)} beside the image" : null;

    /// <summary>Refuses the image of a release that this one no longer works with.</summary>
    public static void RequireSupported(this DeviceImage image)
    {
        string? version = image.Manifest.Assemblies.FirstOrDefault(assembly => assembly.Name == Application[^1])?.Version;
        if (GatewayVersion.IsTooOld(version))
        {
            throw new BadInputException(
                $"{image.FullPath} is of release {version}. Give the gait-gateway.bin of release {GatewayVersion.Lowest} or later.");
        }
    }

    public static DeviceImage OpenLoader(this DeviceImage image)
    {
        string path = LoaderPathOf(image.FullPath);
        if (!image.IsBuilt)
        {
            return image with { FullPath = path };
        }

        DeviceImage loader = DeviceImage.Open(path);
        return image.Manifest.Assemblies.Where(IsLibrary).All(loader.Manifest.Assemblies.Contains)
            ? loader
            : throw new BadInputException($"{path} has other libraries than {image.FullPath}. Copy or build both again.");
    }

    /// <summary>Takes Core and the application out of the whole image.</summary>
    public static UpdateImage ForLoader(this DeviceImage image)
    {
        if (!image.IsBuilt)
        {
            return new UpdateImage("", [], []);
        }

        IReadOnlyList<ImageAssembly> all = image.Manifest.Assemblies;
        if (Application.Any(name => all.Count(assembly => assembly.Name == name) != 1))
        {
            throw new BadInputException($"{image.FullPath} is no image that a loader can start. Give a release's gait-gateway.bin.");
        }

        byte[] bytes = File.ReadAllBytes(image.FullPath);
        if (all.Any(assembly => assembly.Bytes <= 0) || all.Sum(Padded) != bytes.Length
            || !Version.TryParse(all.Single(assembly => assembly.Name == Application[0]).Version, out Version? version) || version.Build < 0)
        {
            throw new BadInputException($"The manifest of {image.FullPath} does not describe its assemblies. Copy or build both again.");
        }

        byte[] PartOf(string name) => bytes.AsSpan(
            (int)all.TakeWhile(assembly => assembly.Name != name).Sum(Padded), all.Single(assembly => assembly.Name == name).Bytes).ToArray();
        var update = new UpdateImage(
            version.ToString(3),
            [.. all.Where(IsLibrary).Select(library => $"{library.Name} {library.Version}")],
            [.. Application.Select(PartOf)]);
        return update.Code.Length <= ImageHead.MaxCodeBytes
            ? update
            : throw new BadInputException(
                $"Core and the application have {update.Code.Length} bytes, and a slot has room for {ImageHead.MaxCodeBytes}.");
    }

    private static long Padded(ImageAssembly assembly) => (assembly.Bytes + 3L) & ~3L;
}
