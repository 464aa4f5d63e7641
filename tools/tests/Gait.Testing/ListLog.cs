using Microsoft.Extensions.Logging;

namespace Gait.Testing;

/// <summary>Keeps the warnings and errors that are logged, each followed by its exception if it has one.</summary>
internal sealed class ListLog<T>(List<string> warnings, LogLevel lowest = LogLevel.Warning) : ILogger<T>
{
    /// <summary>All that has been logged so far. Another thread may be logging meanwhile.</summary>
    public string Text
    {
        get
        {
            lock (warnings)
            {
                return string.Join('\n', warnings);
            }
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= lowest;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            lock (warnings)
            {
                warnings.Add(formatter(state, exception) + (exception is null ? "" : $"\n{exception}"));
            }
        }
    }
}
