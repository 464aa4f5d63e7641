using System.CommandLine;
using Gait.Data.Reading;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Text;

namespace Gait.Cli.Gateways;

internal sealed class RunCommand
{
    private readonly Option<string> _config = CommonOptions.Config();

    private readonly Option<string> _port = new("--port")
    {
        Description = "The receiver's serial port, such as /dev/ttyUSB0 or COM3.",
        HelpName = "DEVICE",
        Required = true,
    };

    private readonly Option<string> _state = new("--state")
    {
        Description = "The folder that stands for the board's flash. Keep it from run to run.",
        HelpName = "DIR",
        Required = true,
    };

    private readonly Option<string> _capture = new("--capture")
    {
        Description = "Also add every serial read to this capture.",
        HelpName = "FILE",
    };

    public static Command Create(Terminal terminal) => new RunCommand().Build(terminal);

    private Command Build(Terminal terminal)
    {
        string description = $"Be a home's gateway on this computer. The password is {BrokerConnection.PasswordVariable}, or is asked.";
        var command = new Command("run", description) { _config, _port, _state, _capture };
        command.SetAction((parsed, stop) => RunAsync(parsed, terminal, stop));
        return command;
    }

    private async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken stop)
    {
        string config = parsed.GetRequiredValue(_config);
        Home home = HomeFile.Load(config);
        if (home.Broker is null)
        {
            throw new BadInputException($"{config} has no `broker.url`, so there is nowhere to send walks. Add one.");
        }

        if (home.HasPins || home.Receiver == ReceiverModel.None)
        {
            throw new BadInputException($"{config} has wired sensors or no receiver, and a computer has no pins. Use a board: `gait flash`.");
        }

        // Only to refuse unreadable certificate files now, and not at every attempt.
        _ = new BrokerConnection(home.Broker);

        void Notice(string text) =>
            terminal.Error.WriteLine($"{Timestamps.Format(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds())} {text}");
        var alerts = new AlertLog(Notice);
        var options = new HostOptions
        {
            Password = terminal.BrokerPassword(home.Broker with { User = home.Broker.User ?? home.Name }),
            Notice = Notice,
            Accepted = (topic, payload) =>
            {
                if (topic == Topics.Of(home.Name, Topics.Walk))
                {
                    terminal.Out.WriteLine(MessageLine.Of(topic, payload));
                }
                else if (topic == Topics.Of(home.Name, Topics.Health))
                {
                    alerts.Update(Payloads.Health(payload));
                }
            },
        };

        string state = parsed.GetRequiredValue(_state);
        var host = new GatewayHost(home, state, options);
        await using (host)
        {
            await using CaptureRecorder? capture = parsed.GetValue(_capture) is { } path ? new CaptureRecorder(path, Notice) : null;
            void Deliver(byte[] bytes)
            {
                long utcMs = host.UtcMs;
                host.Receive(bytes);
                capture?.Add(new SerialRead(utcMs, bytes));
            }

            using var pump = new SerialPump(parsed.GetRequiredValue(_port), home.Receiver, Deliver, Notice);
            host.Start();
            _ = CertificateWatch.OfFilesAsync(home.Broker, warning => Notice($"warning: {warning}"), stop);
            await Task.WhenAny(host.Completion, Task.Delay(Timeout.Infinite, stop));
        }

        if (host.UnstoredWalks + host.UnstoredBatches > 0)
        {
            throw new JobFailedException(
                $"Stopped. {host.UnstoredWalks} walk(s) and {host.UnstoredBatches} batch(es) of firings are lost, because the state "
                + $"folder {state} could not be written. Make room on its disk, or check its permissions.");
        }

        Notice("Stopped. What the broker has not acknowledged is kept for the next run.");
    }
}
