using System.CommandLine;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Configuring;
using Gait.Setup.Flashing;

namespace Gait.Cli.Gateways;

internal sealed class ConfigureCommand(Terminal terminal)
{
    // A gateway gives new settings five minutes, then needs a moment to reconnect with the old ones and say so.
    private readonly RemoteOptions _remote = new(usualTimeoutS: 420);

    private readonly StoredCopy _stored = new("Store the home file in this database once the gateway has taken it.");

    private readonly Option<bool> _newPassword = new("--new-password")
    {
        Description = $"Also give the gateway the broker password in {Passwords.NewVariable}, or one that is asked for.",
    };

    private readonly Option<bool> _keepCertificates = new("--keep-certificates")
    {
        Description = "Send the settings alone, and leave the gateway's certificates as they are.",
    };

    private readonly Option<bool> _allowPlain = new("--allow-plain")
    {
        Description = "Let the gateway go from mqtts:// to mqtt://, where the network can read its password and its walks.",
    };

    public static Command Create(Terminal terminal) => new ConfigureCommand(terminal).Build();

    private Command Build()
    {
        Command command = _remote.NewCommand("configure", "Send a home file to its gateway over MQTT, and print its answer.");
        command.Options.Add(_newPassword);
        command.Options.Add(_keepCertificates);
        command.Options.Add(_allowPlain);
        command.Options.Add(_stored.Option);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        Home home = _remote.Home(parsed);
        _stored.Check(parsed);
        _ = home.Broker ?? throw new BadInputException($"The home file of {home.Name} has no `broker.url`. A gateway needs one.");
        BrokerConnection connection = _remote.Login.Connection(terminal, parsed, home);
        string? newPassword = parsed.GetValue(_newPassword) ? terminal.NewPassword() : null;
        if (newPassword is not null && !connection.Broker.Tls)
        {
            terminal.Warn("the new password crosses the network unencrypted, because the broker's URL is mqtt://.");
        }

        ConfigOutcome outcome = await new Configurator(home, connection, _remote.TimeLimit(parsed))
        {
            NewPassword = newPassword,
            KeepsCertificates = parsed.GetValue(_keepCertificates),
            AllowsPlain = parsed.GetValue(_allowPlain),
            AskPassword = terminal.AskBrokerPassword,
            CheckCertificates = broker => BrokerCertificates.For(broker),
            Note = terminal.Error.WriteLine,
            Warn = terminal.Warn,
        }.RunAsync(cancel);

        if (outcome.HoldsPassword)
        {
            terminal.Error.WriteLine("The gateway holds the new password beside its present one. The broker may change over at any time.");
        }

        string detail = outcome is { Reply.Ok: true, Sent: [_, ..] }
            ? $"{outcome.Reply.Detail}, with {string.Join(", ", outcome.Sent.Select(file => file.Field))}"
            : outcome.Reply.Detail;
        RemoteOptions.Report(outcome.Reply with { Detail = detail }, home, terminal);
        _stored.Update(parsed, home, terminal);
    }
}
