using System.CommandLine;
using System.Net;
using Gait.Device.SelfTest;
using Gait.Model;
using Gait.Setup.Flashing.Boards;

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

        var boardPort = new Option<string>("--port") { Description = "The board's serial port.", Required = true };
        var board = new Option<string>("--board")
        {
            Description = "The board's profile, as for gait flash.",
            DefaultValueFactory = _ => BoardProfiles.BuiltIn[0].Name,
        };
        var address = new Option<string?>("--address")
        {
            Description = "This computer's IPv4 address on the board's network, if it has several.",
        };
        var manual = new Option<ManualStep[]>("--manual")
        {
            Description = "Add steps that need a person: pulling the plug, switching the router off, fitting the external watchdog.",
            AllowMultipleArgumentsPerToken = true,
        };
        var quick = new Option<bool>("--quick") { Description = "Leave out the device tests and the benchmarks, which take longest." };
        var selfTest = new Command("selftest", "Test a board with two jumper wires, and print a report. It replaces the board's image.")
        {
            boardPort, board, address, manual, quick, packages, nanoff,
        };

        DeviceBuilder Builder(ParseResult parsed) => new(Checkout.FindRoot(), parsed.GetValue(packages));
        DeviceJobs Jobs(ParseResult parsed) => new(Builder(parsed), Console.Out);
        IDeviceHost Host(ParseResult parsed) => parsed.GetValue(port) is { } name
            ? new BoardHost(name, parsed.GetValue(nanoff))
            : new NanoClrHost(parsed.GetValue(nanoClr));

        build.SetAction((parsed, cancel) => Jobs(parsed).BuildAsync(cancel));
        test.SetAction(async (parsed, cancel) => (await Jobs(parsed).TestAsync(Host(parsed), cancel)).Succeeded ? 0 : 1);
        bench.SetAction(async (parsed, cancel) => (await Jobs(parsed).BenchmarkAsync(Host(parsed), cancel)).Met ? 0 : 1);
        selfTest.SetAction((parsed, cancel) =>
        {
            var plan = new SelfTestPlan(BoardProfiles.Find(parsed.GetRequiredValue(board)), parsed.GetValue(manual) ?? []);
            IPAddress peerAddress = TlsPeer.ChooseAddress(parsed.GetValue(address));
            var host = new BoardHost(parsed.GetRequiredValue(boardPort), parsed.GetValue(nanoff));
            return new SelfTestJob(Builder(parsed), host, Console.Out).RunAsync(plan, peerAddress, parsed.GetValue(quick), cancel);
        });
        ide.SetAction((_, cancel) => IdeFiles.WriteAsync(Checkout.FindRoot(), Console.Out, cancel));

        ParseResult parsed =
            new RootCommand("Builds and tests the firmware with nanoFramework's toolchain.") { build, test, bench, selfTest, ide }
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
