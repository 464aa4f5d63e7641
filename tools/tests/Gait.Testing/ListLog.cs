using Microsoft.Extensions.Logging;

namespace Gait.Testing;

/// <summary>Keeps the warnings and errors that are logged, each followed by its exception if it has one.</summary>
internal sealed class ListLog<T>(List<string> warnings) : ILogger<T>
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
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
