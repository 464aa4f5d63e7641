using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Gait.Model;

namespace Gait.Setup.Flashing.Images;

/// <summary>A deployable NAME.bin, with its manifest beside it in NAME.json.</summary>
internal sealed record DeviceImage(string FullPath, ImageManifest Manifest)
{
    /// <summary>Where the device build leaves the gateway's image, from the root of a checkout.</summary>
    public const string DefaultPath = "artifacts/device/gait-gateway.bin";

    public const string BuildCommand = "dotnet run --project tools/Gait.Device -- build";

    private static readonly JsonSerializerOptions ManifestStyle = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
        NewLine = "\n",
    };

    public bool IsBuilt => Manifest.Assemblies.Count > 0;

    /// <summary>The image that was built under the present folder, or else the one that was packed with the tool, or null.</summary>
    public static string? Locate(string toolFolder) =>
        new[] { DefaultPath, Path.Combine(toolFolder, "device", Path.GetFileName(DefaultPath)) }.FirstOrDefault(File.Exists);

    /// <summary>Joins .pe files as the firmware expects them: no header, each padded with zeros to four bytes.</summary>
    public static DeviceImage Write(string path, string firmware, IReadOnlyList<(ImageAssembly Assembly, byte[] Pe)> parts)
    {
        byte[] image = [.. parts.SelectMany(part => part.Pe.Concat(new byte[-part.Pe.Length & 3]))];
        var manifest = new ImageManifest(
            ImageManifest.FormatVersion, firmware, image.Length, Hash(image), [.. parts.Select(part => part.Assembly)]);
        File.WriteAllBytes(path, image);
        File.WriteAllText(ManifestPath(path), JsonSerializer.Serialize(manifest, ManifestStyle) + "\n");
        return new DeviceImage(Path.GetFullPath(path), manifest);
    }

    /// <summary>Stands for the image in a dry run before it is built, with the firmware that this release pins.</summary>
    public static DeviceImage NotYetBuilt()
    {
        string firmware = typeof(DeviceImage).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "NanoFirmwareVersion").Value!;
        return new DeviceImage(Path.GetFullPath(DefaultPath), new ImageManifest(ImageManifest.FormatVersion, firmware, 0, "", []));
    }

    public static DeviceImage Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(
                $"There is no image at '{path}'. Give its path with --image, or make it with `{BuildCommand}`.");
        }

        string manifestPath = ManifestPath(path);
        if (!File.Exists(manifestPath))
        {
            throw new BadInputException($"{manifestPath} is missing. An image and its manifest must be copied together.");
        }

        ImageManifest manifest = ImageManifest.Load(manifestPath);
        return Hash(File.ReadAllBytes(path)).Equals(manifest.Sha256, StringComparison.OrdinalIgnoreCase)
            ? new DeviceImage(Path.GetFullPath(path), manifest)
            : throw new BadInputException($"{path} is not the .bin file that {manifestPath} describes. Copy or build both again.");
    }

    private static string ManifestPath(string imagePath) => Path.ChangeExtension(imagePath, ".json");

    private static string Hash(byte[] image) => Convert.ToHexStringLower(SHA256.HashData(image));
}
