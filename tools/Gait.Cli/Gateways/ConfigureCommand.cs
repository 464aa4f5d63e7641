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

    public static Command Create(Terminal terminal) => new ConfigureCommand(terminal).Build();

    private static string Names(IEnumerable<CertificateFile> files) => string.Join(", ", files.Select(file => file.Field));

    private Command Build()
    {
        Command command = _remote.NewCommand("configure", "Send a home file to its gateway over MQTT, and print its answer.");
        command.Options.Add(_newPassword);
        command.Options.Add(_keepCertificates);
        command.Options.Add(_stored.Option);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        Home home = _remote.Home(parsed);
        _stored.Check(parsed);
        _ = home.Broker ?? throw new BadInputException($"The home file of {home.Name} has no `broker.url`. A gateway needs one.");
        BrokerConnection connection = RemoteOptions.Connection(_remote.Broker(parsed, home), terminal);
        string? newPassword = parsed.GetValue(_newPassword) ? terminal.NewPassword() : null;
        if (newPassword is not null && !connection.Broker.Tls)
        {
            terminal.Warn("the new password crosses the network unencrypted, because the broker's URL is mqtt://.");
        }

        ConfigOutcome outcome = await new Configurator(home, connection, _remote.TimeLimit(parsed))
        {
            NewPassword = newPassword,
            KeepsCertificates = parsed.GetValue(_keepCertificates),
            CheckCertificates = broker => BrokerCertificates.For(broker),
            Note = terminal.Error.WriteLine,
            Warn = terminal.Warn,
        }.RunAsync(cancel);

        if (outcome.HoldsPassword)
        {
            terminal.Error.WriteLine("The gateway holds the new password beside its present one. The broker may change over at any time.");
        }

        string detail = outcome switch
        {
            { Reply.Ok: true, Sent: [_, ..] } => $"{outcome.Reply.Detail}, with {Names(outcome.Sent)}",
            { Reply.Ok: true, Unproven: [_, ..] } => $"{outcome.Reply.Detail}, without {Names(outcome.Unproven)}",
            _ => outcome.Reply.Detail,
        };
        RemoteOptions.Report(outcome.Reply with { Detail = detail }, home, terminal);
        _stored.Update(parsed, home, terminal);
        ReportWithheld(outcome, home);
    }

    private void ReportWithheld(ConfigOutcome outcome, Home home)
    {
        string withheld = $"The firmware of {home.Name} takes no certificates from afar, so it keeps those that it was installed with. "
            + "To change them, use `gait flash --update`, and then configure again.";
        if (outcome.Unproven.Any(file => file.IsAuthority))
        {
            throw new JobFailedException($"broker.ca was not sent. {withheld} --keep-certificates sends the settings alone.");
        }

        if (outcome.Withheld.Count > 0)
        {
            terminal.Warn(withheld);
        }
    }
}
