using System.Diagnostics;
using System.Text.Json.Nodes;
using Gait.Model;

namespace Gait.Device;

internal static class MsBuild
{
    /// <summary>Runs `dotnet msbuild` with its messages on the console, and returns what the -get switches asked for.</summary>
    public static async Task<JsonNode> QueryAsync(string project, IEnumerable<string> arguments, CancellationToken cancel)
    {
        string resultFile = Path.GetTempFileName();
        try
        {
            string[] all =
                ["msbuild", project, "-nologo", "-verbosity:quiet", "-tl:off", $"-getResultOutputFile:{resultFile}", .. arguments];
            using Process process = Process.Start(new ProcessStartInfo("dotnet", all))!;
            await process.WaitForExitAsync(cancel);
            return process.ExitCode == 0
                ? JsonNode.Parse(await File.ReadAllTextAsync(resultFile, cancel))!
                : throw new JobFailedException(
                    $"{Path.GetFileName(project)} did not build. If a package was not found, give a folder that holds it with "
                    + "--packages.");
        }
        finally
        {
            File.Delete(resultFile);
        }
    }

    /// <summary>A property's switch. The command line would split a path at a comma or a semicolon.</summary>
    public static string Property(string name, string value) =>
        $"-p:{name}={value.Replace("%", "%25").Replace(",", "%2C").Replace(";", "%3B")}";
}
