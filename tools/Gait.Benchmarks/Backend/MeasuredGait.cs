using System.Diagnostics;

namespace Gait.Benchmarks.Backend;

/// <summary>The gait command in a process of its own, so that its memory and CPU time are its alone.</summary>
internal sealed class MeasuredGait : IDisposable
{
    private readonly Process _process;
    private readonly TaskCompletionSource<string> _firstNote = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public MeasuredGait(params string[] args)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        _process = Process.Start(new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "gait.dll"), .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _process.ErrorDataReceived += (_, line) =>
        {
            IsCollecting |= line.Data?.Contains("Collecting from", StringComparison.Ordinal) == true;
            _firstNote.TrySetResult(line.Data ?? "");
        };
        _process.BeginErrorReadLine();
    }

    /// <summary>The first line on standard error.</summary>
    public Task<string> FirstNote => _firstNote.Task;

    /// <summary>Whether its collector has subscribed.</summary>
    public bool IsCollecting { get; private set; }

    public TimeSpan Cpu { get; private set; }

    public double PeakMb { get; private set; }

    /// <summary>Updates the figures; false once the process has ended.</summary>
    public bool Sample()
    {
        try
        {
            _process.Refresh();
            PeakMb = Math.Max(PeakMb, _process.PeakWorkingSet64 / 1e6);
            Cpu = _process.TotalProcessorTime;
        }
        catch (Exception e) when (e is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just ended, and the last sample stands.
        }

        return !_process.HasExited;
    }

    /// <summary>Waits for the end, and returns standard output.</summary>
    public async Task<string> FinishAsync()
    {
        Task<string> output = _process.StandardOutput.ReadToEndAsync();
        while (Sample())
        {
            await Task.Delay(20);
        }

        return _process.ExitCode == 0 ? await output : throw new InvalidOperationException($"gait failed: {await FirstNote}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
