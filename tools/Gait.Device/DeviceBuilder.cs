using System.Text.Json.Nodes;
using Gait.Model;
using Gait.Setup.Flashing.Images;

namespace Gait.Device;

/// <summary>Restores, compiles and processes one device project, and joins the result into an image.</summary>
internal sealed class DeviceBuilder(string root, string? packages)
{
    private readonly string _output = Path.GetFullPath(Path.GetDirectoryName(DeviceImage.DefaultPath)!, root);

    /// <summary>The gateway's whole image. One that breaks a rule is deleted, so that it cannot be flashed.</summary>
    public async Task<DeviceProgram> BuildGatewayAsync(CancellationToken cancel)
    {
        DeviceProgram whole = await BuildAsync(Checkout.Application, Path.GetFileName(DeviceImage.DefaultPath), cancel);
        if (ImageRules.Breaches(whole.Assemblies).ToList() is [_, ..] breaches)
        {
            File.Delete(whole.Image.FullPath);
            throw new JobFailedException(string.Join('\n', breaches));
        }

        return whole;
    }

    /// <param name="project">Its path from the root.</param>
    /// <param name="imageName">The file to write.</param>
    /// <param name="cancel">Stops the build.</param>
    /// <param name="libraries">Assemblies to deploy with it, although it does not refer to them.</param>
    public async Task<DeviceProgram> BuildAsync(
        string project, string imageName, CancellationToken cancel, params IEnumerable<ProcessedAssembly> libraries)
    {
        // A failed build must not leave an older image to be flashed.
        string imagePath = Path.Combine(Directory.CreateDirectory(_output).FullName, imageName);
        File.Delete(imagePath);

        string[] arguments =
        [
            "-restore",
            "-getTargetResult:ListImageAssemblies",
            "-getProperty:NanoFirmwareVersion",
            "-p:Configuration=Release",
            "-p:NanoProcess=true",

            // Apart from the solution's build of Core, which restores other packages.
            MsBuild.Property("ArtifactsPath", _output),
            .. Source(),
        ];
        JsonNode result = await MsBuild.QueryAsync(Path.Combine(root, project), arguments, cancel);
        ProcessedAssembly[] assemblies =
        [
            .. result["TargetResults"]!["ListImageAssemblies"]!["Items"]!.AsArray()
                .Select(item => ProcessedAssembly.Read((string)item!["FullPath"]!)),
        ];
        assemblies = [.. libraries.Concat(assemblies).DistinctBy(part => part.Entry)];
        string firmware = (string)result["Properties"]!["NanoFirmwareVersion"]!;
        return new DeviceProgram(
            DeviceImage.Write(imagePath, firmware, [.. assemblies.Select(part => (part.Entry, part.Pe))]), assemblies);
    }

    private string[] Source()
    {
        if (packages is null)
        {
            return [];
        }

        bool isFeed = packages.Contains("://", StringComparison.Ordinal);
        if (!isFeed && !Directory.Exists(packages))
        {
            throw new BadInputException($"There is no package folder '{packages}'.");
        }

        // A cache of its own keeps what a local folder holds from other projects on this machine.
        string source = isFeed ? packages : Path.GetFullPath(packages);
        return
        [
            MsBuild.Property("RestoreSources", source),
            MsBuild.Property("RestorePackagesPath", Path.Combine(_output, "packages")),
            MsBuild.Property("NanoPackageSource", isFeed ? "" : source),
            "-p:NuGetAudit=false",
        ];
    }
}
