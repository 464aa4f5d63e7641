using Gait.Setup.Flashing.Images;

namespace Gait.Device;

/// <summary>A built device project: its image, and the assemblies in it, with its own last.</summary>
internal sealed record DeviceProgram(DeviceImage Image, IReadOnlyList<ProcessedAssembly> Assemblies)
{
    /// <summary>All but what the loader loads from a file.</summary>
    public IEnumerable<ProcessedAssembly> Libraries => Assemblies.Where(part => LoaderImages.IsLibrary(part.Entry));
}
