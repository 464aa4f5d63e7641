using Gait.Model.Text;
using Gait.Model.Time;
using Microsoft.Extensions.Logging;

namespace Gait.Cli;

/// <summary>The log of a command that runs for months: each entry has the time, and a failure has its stack trace.</summary>
internal sealed class TerminalLog(Terminal terminal, LogLevel lowest = LogLevel.Information) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= lowest;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            string level = logLevel switch { LogLevel.Warning => "warning: ", > LogLevel.Warning => "error: ", _ => "" };
            string trace = exception is null ? "" : $"{Environment.NewLine}{exception}".ReplaceLineEndings($"{Environment.NewLine}    ");
            terminal.Error.WriteLine($"{Timestamps.Format(TimeProvider.System.NowMs())} {level}{formatter(state, exception)}{trace}");
        }
    }

    public void Dispose()
    {
    }
}
