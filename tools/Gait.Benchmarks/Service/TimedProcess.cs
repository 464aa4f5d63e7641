using System.Diagnostics;

namespace Gait.Benchmarks.Service;

/// <summary>What a program cost. Its output is thrown away.</summary>
internal sealed record TimedProcess(double CpuSeconds, double PeakMb)
{
    public static Task<TimedProcess> GaitAsync(params string[] args) =>
        RunAsync(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "gait.dll"), .. args]);

    public static async Task<TimedProcess> RunAsync(string program, params string[] args)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        Task output = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        var cost = new TimedProcess(0, 0);
        for (; !process.HasExited; await Task.Delay(10))
        {
            try
            {
                process.Refresh();
                cost = new TimedProcess(process.TotalProcessorTime.TotalSeconds, Math.Max(cost.PeakMb, process.PeakWorkingSet64 / 1e6));
            }
            catch (Exception e) when (e is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just ended, and the last sample stands.
            }
        }

        await output;
        return process.ExitCode == 0 ? cost : throw new InvalidOperationException($"{string.Join(' ', args)} failed: {await error}");
    }
}
