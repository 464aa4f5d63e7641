using System.Net;
using Gait.Model;
using Gait.Model.Updates;
using Gait.Setup.Flashing.Images;
using GatewayFirmware.SelfTest;

namespace Gait.Device.SelfTest;

/// <summary>The selftest command: the self-test's own program first, and then the device tests and the benchmarks.</summary>
internal sealed class SelfTestJob(DeviceBuilder builder, BoardHost host, TextWriter output)
{
    private const string TestsStep = "tests";
    private const string SpeedStep = "speed";

    private readonly SelfTestReport _report = new(output);

    public async Task<int> RunAsync(SelfTestPlan plan, IPAddress address, bool quick, CancellationToken cancel)
    {
        DeviceProgram gateway = await builder.BuildGatewayAsync(cancel);
        DeviceProgram program = await builder.BuildAsync(Checkout.SelfTest, "selftest.bin", cancel, gateway.Libraries);
        UpdateImage update = gateway.Image.ForLoader();
        await AwaitJumpersAsync(plan, cancel);
        try
        {
            await AttemptAsync(Step.Stored, () => RunStepsAsync(plan, program, update, address, cancel));
            plan.Skipped.ToList().ForEach(_report.Add);
            string? whyNot = quick ? "--quick leaves it out." : !plan.Board.HasPsram ? "It needs PSRAM." : null;
            await AttemptAsync(TestsStep, () => RunTestsAsync(cancel), whyNot);
            await AttemptAsync(SpeedStep, () => RunBenchmarksAsync(cancel), whyNot);
        }
        finally
        {
            string stopped = cancel.IsCancellationRequested ? ", stopped before its end" : "";
            _report.WriteTable($"Self-test of release {update.Version} on an {plan.Board.Name}{stopped}");
            output.WriteLine("\nBring the gateway back with `gait flash --update`. If a run was cut short, first repeat it to its end, "
                + "which deletes its files.");
        }

        return _report.Passed ? 0 : 1;
    }

    private async Task AwaitJumpersAsync(SelfTestPlan plan, CancellationToken cancel)
    {
        output.WriteLine("Take the receiver, the sensors and the watchdog off the board, since the test drives their pins.");
        output.WriteLine(
            $"Join GPIO{plan.Board.Pins.Tx} to GPIO{plan.Board.Pins.Rx}, and GPIO{plan.EdgeJumper.From} to GPIO{plan.EdgeJumper.To}.");
        if (!Console.IsInputRedirected)
        {
            output.WriteLine("Then press Enter.");
            await Task.Run(Console.ReadLine, cancel).WaitAsync(cancel);
        }
    }

    private async Task AttemptAsync(string step, Func<Task> run, string? whyNot = null)
    {
        try
        {
            if (whyNot is null)
            {
                await run();
            }
            else
            {
                _report.Add(new Finding(step, Verdict.Skipped, whyNot));
            }
        }
        catch (JobFailedException e)
        {
            _report.Add(new Finding(step, Verdict.Fail, e.Message));
        }
    }

    private async Task RunStepsAsync(
        SelfTestPlan plan, DeviceProgram program, UpdateImage update, IPAddress address, CancellationToken cancel)
    {
        await using var peer = new TlsPeer(address, TimeProvider.System);
        output.WriteLine($"The board will connect to {peer.EndPoint}. A firewall must let it in.");
        await host.StoreAsync([plan.StaleCode(update)], cancel);
        await host.StoreAsync(plan.Files(update, peer), cancel);
        using SerialConsole console = await host.StartAsync(program, cancel);
        await new SelfTestListener(console, _report, TimeProvider.System).RunAsync(plan.Steps, cancel);
    }

    private async Task RunTestsAsync(CancellationToken cancel)
    {
        output.WriteLine("The device tests and the benchmarks follow. They may take an hour.");
        TestTally tally = await new DeviceJobs(builder, output).TestAsync(host, cancel);
        _report.Add(new Finding(TestsStep, tally.Succeeded ? Verdict.Pass : Verdict.Fail, $"{tally}."));
    }

    private async Task RunBenchmarksAsync(CancellationToken cancel)
    {
        (_, List<string> lines) = await new DeviceJobs(builder, TextWriter.Null).BenchmarkAsync(host, cancel);

        // The firmware prints too. The benchmarks' own lines give microseconds.
        foreach (string line in lines.Where(line => line.Contains(" us", StringComparison.Ordinal)))
        {
            _report.Add(new Finding(SpeedStep, Verdict.Figure, line.Trim()));
        }
    }
}
