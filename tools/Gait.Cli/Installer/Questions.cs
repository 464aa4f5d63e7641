using Gait.Model;

namespace Gait.Cli.Installer;

/// <summary>Plain line-by-line prompts, on standard error. Where nobody is there, each takes its default.</summary>
internal sealed class Questions(Terminal terminal, CancellationToken cancel)
{
    /// <summary>A file that is dragged into a terminal, or copied as a path, arrives in quotes.</summary>
    public static string Unquoted(string path) => path is ['"', .., '"'] or ['\'', .., '\''] ? path[1..^1] : path;

    /// <summary>The trimmed answer, or null when input has ended.</summary>
    public async Task<string?> LineAsync(string question)
    {
        if (!terminal.IsInteractive)
        {
            return null;
        }

        terminal.Error.Write($"{question}: ");

        // Reading the console cannot be cancelled, so Ctrl+C stops the wait and leaves the read behind.
        return (await Task.Run(terminal.In.ReadLine, cancel).WaitAsync(cancel))?.Trim();
    }

    /// <summary>Asks until <paramref name="parse"/> takes the answer. Enter gives <paramref name="usual"/>.</summary>
    public async Task<T> AskAsync<T>(string question, string usual, Func<string, T> parse)
    {
        while (true)
        {
            string? answer = await LineAsync(usual == "" ? question : $"{question} [{usual}]");
            try
            {
                return parse(string.IsNullOrEmpty(answer) ? usual : answer);
            }
            catch (BadInputException e) when (answer is not null)
            {
                terminal.Error.WriteLine(e.Message);
            }
        }
    }
}
