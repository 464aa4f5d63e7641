using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using GatewayFirmware.Updates;
using Mono.Cecil;

namespace Gait.Device;

/// <summary>What the gateway's image must keep to, or no board can run it.</summary>
internal static class ImageRules
{
    public static IEnumerable<string> Breaches(IReadOnlyList<ProcessedAssembly> assemblies)
    {
        ProcessedAssembly[] loaded = [.. assemblies.Where(part => !LoaderImages.IsLibrary(part.Entry))];

        // Assembly.Load allows an assembly with a static constructor 40 ms, and the interpreter crashes when a board needs longer.
        foreach (string type in loaded.SelectMany(part => TypesWithStaticConstructors(part.CompiledPath)))
        {
            yield return $"{type} has a static constructor, which crashes the loader. The compiler also makes one for a static field "
                + "with an initial value, and for a lambda that captures nothing.";
        }

        int updateBytes = loaded.Sum(part => part.Entry.Bytes);
        if (updateBytes > ImageHead.MaxCodeBytes)
        {
            yield return $"An update has {updateBytes:N0} bytes, and a slot has room for {ImageHead.MaxCodeBytes:N0}.";
        }

        int imageBytes = assemblies.Sum(part => part.Entry.Bytes);
        foreach (BoardProfile board in BoardProfiles.BuiltIn.Where(board => imageBytes > board.DeployKiB * 1024))
        {
            yield return $"The image has {imageBytes:N0} bytes, and an {board.Name} has room for {board.DeployKiB:N0} KiB.";
        }
    }

    private static List<string> TypesWithStaticConstructors(string compiledPath)
    {
        using var assembly = AssemblyDefinition.ReadAssembly(compiledPath);
        return
        [
            .. assembly.MainModule.GetTypes()
                .Where(type => type.Methods.Any(method => method is { IsConstructor: true, IsStatic: true }))
                .Select(type => type.FullName),
        ];
    }
}
