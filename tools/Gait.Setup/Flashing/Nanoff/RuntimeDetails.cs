using System.Globalization;
using System.Text.RegularExpressions;
using Gait.Setup.Flashing.Images;

namespace Gait.Setup.Flashing.Nanoff;

/// <summary>What a running nanoFramework says of itself.</summary>
/// <param name="Target">The firmware's target name.</param>
/// <param name="Version">The firmware's version.</param>
/// <param name="Loaded">The version of each managed assembly that it has loaded.</param>
/// <param name="Native">The version and checksum of each native assembly that it has.</param>
internal sealed partial record RuntimeDetails(
    string Target, string Version, ILookup<string, string> Loaded, ILookup<string, (string Version, string Checksum)> Native)
{
    /// <summary>The day on which the firmware was compiled, if it says.</summary>
    public DateOnly? Built { get; private init; }

    public static RuntimeDetails? Parse(string output)
    {
        Match firmware = FirmwareLines().Match(output);
        if (!firmware.Success)
        {
            return null;
        }

        bool isDated = DateOnly.TryParseExact(
            DateLine().Match(output).Groups[1].Value, "MMM d yyyy",
            CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out DateOnly built);
        return new RuntimeDetails(
            firmware.Groups[1].Value,
            firmware.Groups[2].Value,
            LoadedLine().Matches(output).ToLookup(line => line.Groups[1].Value, line => line.Groups[2].Value),
            NativeLine().Matches(output)
                .ToLookup(line => line.Groups[1].Value, line => (line.Groups[2].Value, line.Groups[3].Value)))
        {
            Built = isDated ? built : null,
        };
    }

    /// <summary>The native code that the image needs and this firmware lacks. The runtime goes by the checksum alone.</summary>
    public List<string> NativeMismatches(ImageManifest manifest)
    {
        var mismatches = new List<string>();
        foreach (ImageAssembly needed in manifest.Assemblies.Where(assembly => assembly.NativeChecksum is not null))
        {
            if (!Native[needed.Name].Any(has => has.Checksum.Equals(needed.NativeChecksum, StringComparison.OrdinalIgnoreCase)))
            {
                string found = Native[needed.Name].Select(has => $"{has.Version} ({has.Checksum})").FirstOrDefault() ?? "none";
                mismatches.Add(
                    $"{needed.Name} needs {needed.NativeVersion} ({needed.NativeChecksum}), and the firmware has {found}");
            }
        }

        return mismatches;
    }

    public List<string> NotLoaded(ImageManifest manifest) =>
        [.. manifest.Assemblies.Where(part => !Loaded[part.Name].Contains(part.Version)).Select(part => part.Name)];

    [GeneratedRegex(@"^  Target: +(\S+).*?^  CLR Version: +(\S+)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FirmwareLines();

    [GeneratedRegex(@"^  Date: +(\w+ +[0-9]+ [0-9]+)", RegexOptions.Multiline)]
    private static partial Regex DateLine();

    [GeneratedRegex(@"^  (\S+), ([0-9.]+)$", RegexOptions.Multiline)]
    private static partial Regex LoadedLine();

    [GeneratedRegex(@"^  (\S+) v([0-9.]+), checksum (0x[0-9A-Fa-f]{8})", RegexOptions.Multiline)]
    private static partial Regex NativeLine();
}
