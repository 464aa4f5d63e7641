using Spectre.Console;

namespace Gait.Cli;

/// <summary>A command's surroundings. Results go to <see cref="Out"/>, progress and warnings to <see cref="Error"/>.</summary>
internal sealed class Terminal(TextReader input, TextWriter output, TextWriter error, Func<string, string?> environment)
{
    private const int RedirectedWidth = 160;

    public static Terminal System { get; } = new(
        Console.In,
        Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput()) : Console.Out,
        Console.IsErrorRedirected ? Utf8(Console.OpenStandardError()) : Console.Error,
        Environment.GetEnvironmentVariable)
    {
        IsInteractive = !Console.IsInputRedirected && !Console.IsErrorRedirected,
    };

    public TextReader In => input;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Whether a person is there to answer prompts and watch progress bars.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>For tables, on standard output. Users' text must go through <see cref="Markup.Escape"/> or <see cref="Text"/>.</summary>
    public IAnsiConsole Results => field ??= Render(output);

    /// <summary>For prompts and progress bars, on standard error.</summary>
    public IAnsiConsole Progress => field ??= Render(error);

    public string? Variable(string name) => environment(name);

    /// <summary>Asks for a password without showing it. Null when nobody is there, or input has ended.</summary>
    public string? ReadSecret(string question)
    {
        if (!IsInteractive)
        {
            return null;
        }

        if (this == System)
        {
            return Progress.Prompt(new TextPrompt<string>(Markup.Escape($"{question}:")).Secret().AllowEmpty());
        }

        error.WriteLine($"{question}:");
        return input.ReadLine();
    }

    public void Warn(string message) => error.WriteLine($"warning: {message}");

    // The console's own writers use its code page, which suits a screen but not a file or another program.
    private static TextWriter Utf8(Stream stream) => TextWriter.Synchronized(new StreamWriter(stream) { AutoFlush = true });

    private static IAnsiConsole Render(TextWriter writer)
    {
        var destination = new AnsiConsoleOutput(writer);
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = destination,
            Ansi = destination.IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!destination.IsTerminal)
        {
            console.Profile.Width = RedirectedWidth;
        }

        return console;
    }
}
