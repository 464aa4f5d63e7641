using System.CommandLine;
using System.CommandLine.Parsing;
using Gait.Data.Storage.Engines;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using GatewayFirmware.Ports;

namespace Gait.Cli;

/// <summary>Where commands get passwords: from the environment, or else from the person at the terminal.</summary>
internal static class Passwords
{
    public const string NewVariable = "GAIT_NEW_PASSWORD";

    /// <summary>Null when there is none, and nobody gives one.</summary>
    public static string? Password(this Terminal terminal, string variable, string question) =>
        (terminal.Variable(variable) ?? terminal.ReadSecret(question)) is { Length: > 0 } password ? password : null;

    /// <summary>The password of the broker's user. Nobody is asked for one that the broker does without.</summary>
    public static string? BrokerPassword(this Terminal terminal, Broker broker) =>
        terminal.Variable(BrokerConnection.PasswordVariable) is { } set
            ? (set.Length > 0 ? set : null)
            : terminal.AskBrokerPassword(broker);

    /// <summary>Asks the person, if there is one, and names the broker that will get the answer.</summary>
    public static string? AskBrokerPassword(this Terminal terminal, Broker broker)
    {
        string where = BrokerUrl.Format(broker) + (broker.Tls ? "" : ", unencrypted");
        return terminal.IsInteractive && MayWantPassword(broker)
            && terminal.ReadSecret($"The password for {broker.User} at {where} (Enter for none)") is { Length: > 0 } typed
                ? typed
                : null;
    }

    /// <summary>A typed one is asked for twice, because a slip would lock a gateway or a person out.</summary>
    public static string NewPassword(this Terminal terminal)
    {
        string password = terminal.Password(NewVariable, "The new password")
            ?? throw new BadInputException($"The new password is missing. Put it in the environment variable {NewVariable}.");
        return terminal.Password(NewVariable, "The new password again") == password
            ? password
            : throw new BadInputException("The two passwords differ. Nothing was changed.");
    }

    /// <summary>Asks once, for all of the connections that the command will open.</summary>
    public static void AskForDatabase(this Terminal terminal, ParseResult parsed)
    {
        OptionResult? option = parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(given => given.Option.Name == "--db");
        bool runs = parsed.Action == parsed.CommandResult.Command.Action;
        if (terminal.IsInteractive && runs && option?.Tokens is [var db] && PostgresPassword.MissingFor(db.Value) is { } login)
        {
            Environment.SetEnvironmentVariable(PostgresPassword.Variable, terminal.ReadSecret($"The database's password for {login}"));
        }
    }

    /// <summary>A broker that cannot be asked is taken to want one if it has TLS.</summary>
    private static bool MayWantPassword(Broker broker)
    {
        if (broker.User is null)
        {
            return false;
        }

        var connection = new BrokerConnection(broker) { TimeLimit = TimeSpan.FromSeconds(5) };
        BrokerFailure? failure = connection.ProbeAsync(CancellationToken.None).GetAwaiter().GetResult();
        return failure is not null && (failure.Fault == LinkFault.Refused || broker.Tls);
    }
}
