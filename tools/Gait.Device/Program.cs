using System.CommandLine;
using Gait.Model;

namespace Gait.Device;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        var packages = Setting(
            "--packages", "GAIT_NANO_PACKAGES", "A folder of .nupkg files, or a feed, in place of NuGet's sources");
        var nanoClr = Setting(
            "--nanoclr", "GAIT_NANOCLR", "The nanoclr tool or the POSIX host, when it is not nanoclr on the PATH");
        var nanoff = Setting("--nanoff", "GAIT_NANOFF", "nanoff, when it is not a global tool");
        var port = new Option<string?>("--port") { Description = "Run on the board at this serial port, replacing its image." };

        var build = new Command("build", "Build the gateway's image and the loader's, with their manifests.") { packages };
        var test = new Command("test", "Run the device tests on nanoCLR, or on a board.") { packages, nanoClr, port, nanoff };
        var bench =
            new Command("bench", "Measure Core's heap and speed on nanoCLR, or on a board.") { packages, nanoClr, port, nanoff };
        var ide = new Command("ide", "Prepare GatewayFirmware.sln for the Visual Studio and VS Code extensions.");

        DeviceJobs Jobs(ParseResult parsed) => new(new DeviceBuilder(Checkout.FindRoot(), parsed.GetValue(packages)), Console.Out);
        IDeviceHost Host(ParseResult parsed) => parsed.GetValue(port) is { } name
            ? new BoardHost(name, parsed.GetValue(nanoff))
            : new NanoClrHost(parsed.GetValue(nanoClr));

        build.SetAction((parsed, cancel) => Jobs(parsed).BuildAsync(cancel));
        test.SetAction((parsed, cancel) => Jobs(parsed).TestAsync(Host(parsed), cancel));
        bench.SetAction((parsed, cancel) => Jobs(parsed).BenchmarkAsync(Host(parsed), cancel));
        ide.SetAction((_, cancel) => IdeFiles.WriteAsync(Checkout.FindRoot(), Console.Out, cancel));

        ParseResult parsed =
            new RootCommand("Builds and tests the firmware with nanoFramework's toolchain.") { build, test, bench, ide }
            .Parse(args);
        try
        {
            int exitCode = await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
            return parsed.Errors.Count > 0 ? 2 : exitCode;
        }
        catch (Exception e) when (e is BadInputException or JobFailedException or IOException or UnauthorizedAccessException
                                       or OperationCanceledException)
        {
            await Console.Error.WriteLineAsync($"error: {e.Message}");
            return e is BadInputException ? 2 : 1;
        }
    }

    private static Option<string?> Setting(string name, string variable, string description) => new(name)
    {
        Description = $"{description}. Or set {variable}.",
        DefaultValueFactory = _ => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null,
    };
}
