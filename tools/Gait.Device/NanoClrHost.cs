using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gait.Model;

namespace Gait.Device;

/// <summary>The desktop interpreter. Its exit code is 0 whatever the program did, so only its output counts.</summary>
internal sealed class NanoClrHost(string? path) : IDeviceHost
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(10);

    public async IAsyncEnumerable<string> RunAsync(DeviceProgram program, [EnumeratorCancellation] CancellationToken cancel)
    {
        using Process process = Start(program);
        try
        {
            // Loading prints pages of statistics. Only the version matters, unless the program never starts.
            var loading = new List<string>();
            string? line;
            while ((line = await NextLineAsync(process, cancel)) is not (null or "Ready."))
            {
                loading.Add(line);
            }

            IEnumerable<string> version = loading.Where(text => text.Contains("nanoCLR v", StringComparison.Ordinal));
            foreach (string shown in line is null ? loading : version)
            {
                yield return shown;
            }

            while (line is not null && (line = await NextLineAsync(process, cancel)) is not null)
            {
                yield return line;
            }
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private static async Task<string?> NextLineAsync(Process process, CancellationToken cancel)
    {
        try
        {
            return await process.StandardOutput.ReadLineAsync(cancel).AsTask().WaitAsync(LongestSilence, cancel);
        }
        catch (TimeoutException)
        {
            return null;
        }
    }

    private Process Start(DeviceProgram program)
    {
        // The nanoclr tool takes a verb. The interpreter's own POSIX host takes the files alone.
        string file = path ?? "nanoclr";
        string[] verb = Path.GetFileName(file).StartsWith("nanoFramework.nanoCLR", StringComparison.Ordinal) ? [] : ["run"];
        var start = new ProcessStartInfo(file, [.. verb, "--assemblies", .. program.Assemblies.Select(assembly => assembly.PePath)])
        {
            RedirectStandardOutput = true,
        };
        start.Environment["DOTNET_ROLL_FORWARD"] = "Major";
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new JobFailedException(
                $"nanoCLR could not be started as '{file}'. Install it with `dotnet tool install --global nanoclr`, or use "
                + "--nanoclr.", e);
        }
    }
}
