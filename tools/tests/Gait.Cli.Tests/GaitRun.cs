namespace Gait.Cli.Tests;

/// <summary>One run of the gait command, in this process.</summary>
internal sealed record GaitRun(int ExitCode, string Out, string Error)
{
    public static Task<GaitRun> OfAsync(params string[] args) => OfAsync(args, input: null);

    /// <param name="args">The command line.</param>
    /// <param name="input">What a person types at the prompts; null when nobody is there.</param>
    /// <param name="environment">The only environment variables that the command sees.</param>
    /// <param name="cancel">Stands for Ctrl+C.</param>
    public static async Task<GaitRun> OfAsync(
        string[] args, string? input, Dictionary<string, string>? environment = null, CancellationToken cancel = default)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var terminal = new Terminal(
            new StringReader(input ?? ""),
            TextWriter.Synchronized(output),
            TextWriter.Synchronized(error),
            name => environment?.GetValueOrDefault(name))
        {
            IsInteractive = input is not null,
        };
        int exitCode = await GaitCommand.RunAsync(args, terminal, cancel);
        return new GaitRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Asserts the exit code, showing what was printed when it differs.</summary>
    public GaitRun Expect(int exitCode)
    {
        Assert.AreEqual(exitCode, ExitCode, $"{Out}\n{Error}");
        return this;
    }
}
