using System.CommandLine;
using Gait.Server.Collecting;

namespace Gait.Cli.Backend;

internal static class CollectCommand
{
    public static Command Create(Terminal terminal)
    {
        var flags = new CollectorFlags(terminal);
        var command = new Command("collect", "Store what all homes publish, until stopped.");
        Array.ForEach(flags.All, command.Options.Add);
        command.SetAction(async (parsed, stop) => PrintStop(await CollectAsync(flags.Starter(parsed), stop), terminal));
        return command;
    }

    public static void PrintStop(StoreCounts tally, Terminal terminal) => terminal.Out.WriteLine(
        $"Stopped. Stored {tally.Walks} walk(s) and {tally.Batches} batch(es) of firings from {tally.Messages} message(s); "
        + $"{tally.Repeats} repeat(s), {tally.SetAside} set aside.");

    private static async Task<StoreCounts> CollectAsync(Func<CancellationToken, Task<Collector>> start, CancellationToken stop)
    {
        try
        {
            Collector collector = await start(stop);
            await using (collector)
            {
                await collector.RunAsync(stop);
            }

            return collector.StoreCounts;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Stopped while waiting for the broker, which is as clean a stop as any.
            return new StoreCounts();
        }
    }
}
