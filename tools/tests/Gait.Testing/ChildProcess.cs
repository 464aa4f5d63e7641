using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Gait.Testing;

/// <summary>A program that a test starts, reads and signals. It is killed when the test ends.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int Sighup = 1;
    private const int Sigterm = 15;

    private readonly Process _process;
    private readonly StringBuilder _out = new();
    private readonly StringBuilder _error = new();

    public ChildProcess(string program, IEnumerable<string> args, Dictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_out, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        _process.StandardInput.Close();
    }

    public string Out => Read(_out);

    public string Error => Read(_error);

    public bool HasExited => _process.HasExited;

    public TimeSpan Cpu => _process.TotalProcessorTime;

    /// <summary>Starts the gait command. The test project must refer to Gait.Cli.</summary>
    public static ChildProcess Gait(IEnumerable<string> args, Dictionary<string, string>? environment = null) => new(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [Path.Combine(AppContext.BaseDirectory, "gait.dll"), .. args],
        environment);

    /// <summary>Waits until the text has been printed that many times, on either stream.</summary>
    public async Task WaitForAsync(string text, int times = 1)
    {
        bool Printed() => (Out + Error).AsSpan().Count(text) >= times;
        await Eventually.TrueAsync(() => Printed() || HasExited, () => $"\"{text}\" in:\n{this}");
        if (!Printed())
        {
            int exitCode = await ExitCodeAsync();
            Assert.IsTrue(Printed(), $"It ended with code {exitCode} before printing \"{text}\":\n{this}");
        }
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.TimeLimit);
        return _process.ExitCode;
    }

    /// <summary>Sends SIGTERM and returns the exit code. Skips the test on Windows.</summary>
    public Task<int> TerminateAsync()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Inconclusive("Skipped: Windows has no SIGTERM.");
        }

        Assert.IsFalse(HasExited, $"It had already ended:\n{this}");
        Assert.AreEqual(0, SendSignal(_process.Id, Sigterm));
        return ExitCodeAsync();
    }

    public void HangUp() => Assert.AreEqual(0, SendSignal(_process.Id, Sighup));

    /// <summary>Sends SIGKILL and waits for the end.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    public override string ToString() => $"{Out}\n{Error}";

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);
}
