using System.CommandLine;
using System.Text;
using Gait.Data.Reading;
using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Text;

namespace Gait.Cli.Gateways;

internal static class ReplayCommand
{
    // The console flushes on every write, and a year has a million lines.
    private const int BufferChars = 32 * 1024;

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A capture or an event log." };
        Option<string> config = CommonOptions.Config();
        var command = new Command("replay", "Run a recording through the firmware, and print each message as a line of JSON.")
        {
            file, config,
        };
        Array.ForEach(TableOptions.Create(), command.Options.Add);
        command.SetAction((parsed, cancel) => Task.Run(() => Run(
            parsed.GetRequiredValue(file), HomeFile.Load(parsed.GetRequiredValue(config)), TableOptions.Of(parsed), terminal, cancel),
            cancel));
        return command;
    }

    private static void Run(string path, Home home, ReadingOptions options, Terminal terminal, CancellationToken cancel)
    {
        var recording = Recording.Open(path, home, options);
        RecordingKind kind = recording.Kind;
        if (kind == RecordingKind.WalksCsv)
        {
            throw new BadInputException($"{path} is a CSV of walks, not a capture or an event log. `gait import` stores it.");
        }

        string walkTopic = Topics.Of(home.Name, Topics.Walk);
        string eventsTopic = Topics.Of(home.Name, Topics.Events);
        (long walks, long batches) = (0, 0);
        var lines = new StringBuilder();
        void Print(PublishedMessage message)
        {
            cancel.ThrowIfCancellationRequested();
            walks += message.Topic == walkTopic ? 1 : 0;
            batches += message.Topic == eventsTopic ? 1 : 0;
            if (lines.Append(MessageLine.Of(message.Topic, message.Payload)).Append('\n').Length > BufferChars)
            {
                terminal.Out.Write(lines.ToString());
                lines.Clear();
            }
        }

        try
        {
            if (kind == RecordingKind.Capture)
            {
                Replay.Capture(home, recording.Reads(new RowTally(path, terminal.Warn)), Print);
            }
            else
            {
                Replay.Firings(home, recording.Firings(home, new RowTally(path, terminal.Warn)), Print);
            }
        }
        finally
        {
            terminal.Out.Write(lines.ToString());
        }

        terminal.Error.WriteLine($"Replayed {path}: {walks} walk(s).");
        if (batches == 0)
        {
            string check = kind != RecordingKind.Capture ? "their `id`" : home.HasPins ? "their `pin`" : "their `address` and the `receiver`";
            terminal.Warn($"none of the home's sensors fired in it. Check {check} in the home file.");
        }
        else if (home.Line is null)
        {
            terminal.Warn("the home file has no `line`, so no walk can be measured.");
        }
    }
}
