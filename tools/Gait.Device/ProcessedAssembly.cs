using System.Buffers.Binary;
using Gait.Model;
using Gait.Setup.Flashing.Images;
using Mono.Cecil;

namespace Gait.Device;

/// <summary>A compiled assembly, and the .pe file beside it that the metadata processor made.</summary>
internal sealed record ProcessedAssembly(string CompiledPath, byte[] Pe, ImageAssembly Entry)
{
    // The .pe header of nanoFramework 1: a marker, two CRCs, flags, the native checksum, an offset, and the version.
    private const int ChecksumAt = 20;
    private const int VersionAt = 28;
    private const int HeaderBytes = 36;

    public string PePath => Path.ChangeExtension(CompiledPath, ".pe");

    public static ProcessedAssembly Read(string compiledPath)
    {
        string pePath = Path.ChangeExtension(compiledPath, ".pe");
        byte[] pe = File.ReadAllBytes(pePath);
        if (pe.Length < HeaderBytes || !pe.AsSpan().StartsWith("NFMRK1"u8))
        {
            throw new JobFailedException($"{pePath} is not an assembly for nanoFramework 1. The metadata processor must be a 3.0.");
        }

        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(pe.AsSpan(ChecksumAt));
        var version = Enumerable.Range(0, 4).Select(i => BinaryPrimitives.ReadUInt16LittleEndian(pe.AsSpan(VersionAt + (2 * i))));
        var entry = new ImageAssembly(Path.GetFileNameWithoutExtension(pePath), string.Join('.', version), pe.Length);
        if (checksum != 0)
        {
            entry = entry with { NativeVersion = NativeVersion(compiledPath), NativeChecksum = $"0x{checksum:X8}" };
        }

        return new ProcessedAssembly(compiledPath, pe, entry);
    }

    private static string? NativeVersion(string compiledPath)
    {
        using var assembly = AssemblyDefinition.ReadAssembly(compiledPath);
        return assembly.CustomAttributes
            .Where(attribute => attribute.AttributeType.Name == "AssemblyNativeVersionAttribute")
            .Select(attribute => (string)attribute.ConstructorArguments[0].Value)
            .FirstOrDefault();
    }
}
