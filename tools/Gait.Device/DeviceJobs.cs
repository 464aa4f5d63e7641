using Gait.Model;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Images;
using GatewayFirmware.Updates;

namespace Gait.Device;

/// <summary>The commands that build the image and run the device tests and benchmarks.</summary>
internal sealed class DeviceJobs(DeviceBuilder builder, TextWriter output)
{
    /// <summary>The last line of GatewayFirmware.Benchmarks starts with this.</summary>
    private const string BenchmarkVerdict = "Targets missed: ";

    public async Task BuildAsync(CancellationToken cancel)
    {
        string name = Path.GetFileName(DeviceImage.DefaultPath);
        DeviceProgram whole = await builder.BuildGatewayAsync(cancel);
        DeviceProgram loader = await builder.BuildAsync(Checkout.Loader, LoaderImages.LoaderPathOf(name), cancel, whole.Libraries);
        DeviceImage image = whole.Image;
        ImageManifest manifest = image.Manifest;
        output.WriteLine($"{"assembly",-44}{"version",-12}{"bytes",8}  native code");
        foreach (ImageAssembly part in manifest.Assemblies.Union(loader.Image.Manifest.Assemblies))
        {
            output.WriteLine(
                $"{part.Name,-44}{part.Version,-12}{part.Bytes,8:N0}  {part.NativeVersion} {part.NativeChecksum}".TrimEnd());
        }

        output.WriteLine($"{"image",-56}{manifest.Bytes,8:N0}");
        output.WriteLine($"{"the loader's image, with the libraries",-56}{loader.Image.Manifest.Bytes,8:N0}");
        output.WriteLine($"{"an update",-56}{image.ForLoader().Code.Length,8:N0}  of a slot's {ImageHead.MaxCodeBytes:N0}");
        foreach (BoardProfile board in BoardProfiles.BuiltIn)
        {
            output.WriteLine($"{board.Name}: {100.0 * manifest.Bytes / (board.DeployKiB * 1024):F1}% of {board.DeployKiB:N0} KiB");
        }

        output.WriteLine($"Wrote {image.FullPath} and the loader's image, with their manifests, for nanoFramework {manifest.Firmware}.");
    }

    public async Task<TestTally> TestAsync(IDeviceHost host, CancellationToken cancel)
    {
        DeviceProgram program = await builder.BuildAsync(Checkout.Tests, "tests.bin", cancel);
        var tally = new TestTally(TestList.Read(program.Assemblies[^1].CompiledPath));
        await foreach (string line in host.RunAsync(program, cancel))
        {
            if (!tally.Add(line))
            {
                Show(line);
            }

            if (!tally.NotRun.Any())
            {
                break;
            }
        }

        foreach (string test in tally.NotRun)
        {
            output.WriteLine($"Did not run: {test}");
        }

        output.WriteLine(tally);
        return tally;
    }

    /// <summary>Returns whether every target was met, and the lines that the benchmarks printed.</summary>
    public async Task<(bool Met, List<string> Lines)> BenchmarkAsync(IDeviceHost host, CancellationToken cancel)
    {
        List<string> lines = [];
        DeviceProgram program = await builder.BuildAsync(Checkout.Benchmarks, "benchmarks.bin", cancel);
        await foreach (string line in host.RunAsync(program, cancel))
        {
            Show(line);
            if (line.StartsWith(BenchmarkVerdict, StringComparison.Ordinal))
            {
                return (line == BenchmarkVerdict + "0", lines);
            }

            lines.Add(line);
        }

        throw new JobFailedException("The benchmark stopped before its end.");
    }

    private void Show(string line)
    {
        if (line.Trim().Length > 0)
        {
            output.WriteLine(line);
        }
    }
}
