using System.IO.Ports;
using Gait.Cli.Installer;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing.Boards;

namespace Gait.Cli.Flashing;

/// <summary>Asks for what the flags of `gait flash` left out. A dry run asks for no more than it needs.</summary>
internal sealed class FlashQuestions(Terminal terminal, bool dryRun)
{
    public const string WifiVariable = "GAIT_WIFI_PASSWORD";

    public string HomeFile() => Questions.Unquoted(Ask("Home file", "--config", "home.json"));

    public string Board()
    {
        string recommended = BoardProfiles.BuiltIn[0].Name;
        if (!terminal.IsInteractive)
        {
            return recommended;
        }

        foreach (BoardProfile board in BoardProfiles.BuiltIn)
        {
            terminal.Error.WriteLine($"  {board.Name,-15}{board.Description}");
        }

        return Ask("Board", "--board", recommended);
    }

    public string Port()
    {
        if (dryRun)
        {
            return "PORT";
        }

        // Linux lists its built-in ports whether or not they exist, and a board is never on one.
        string[] ports =
            [.. SerialPort.GetPortNames().Where(port => !port.StartsWith("/dev/ttyS", StringComparison.Ordinal)).Order()];
        string question = ports.Length > 1 ? $"Serial port ({string.Join(", ", ports)})" : "Serial port";
        return Ask(question, "--port", ports is [var only] ? only : null);
    }

    public string Ssid() => dryRun ? "SSID" : Ask("Wi-Fi network (2.4 GHz)", "--ssid", suggestion: null, trim: false);

    public string WifiPassword() => Password("Wi-Fi password", WifiVariable, "--open-network") ?? "";

    /// <summary>A client certificate stands in for a password, unless one is set as well.</summary>
    public string? BrokerPassword(Broker broker) =>
        broker.CertificateFile is not null && string.IsNullOrEmpty(terminal.Variable(BrokerConnection.PasswordVariable))
            ? null
            : Password($"The gateway's password at {BrokerUrl.Format(broker)}", BrokerConnection.PasswordVariable, "--no-broker-password");

    private string Ask(string question, string flag, string? suggestion, bool trim = true)
    {
        while (terminal.IsInteractive)
        {
            terminal.Error.Write(suggestion is null ? $"{question}: " : $"{question} [{suggestion}]: ");
            if (terminal.In.ReadLine() is not { } answer)
            {
                break;
            }

            if ((string.IsNullOrWhiteSpace(answer) ? suggestion : trim ? answer.Trim() : answer) is { } given)
            {
                return given;
            }
        }

        throw new BadInputException($"{flag} is missing.");
    }

    private string? Password(string question, string variable, string flagForNone)
    {
        if (terminal.Variable(variable) is { Length: > 0 } set)
        {
            return set;
        }

        if (dryRun)
        {
            return null;
        }

        string typed = terminal.ReadSecret($"{question} (Enter for none)")
            ?? throw new BadInputException($"{question} is missing. Set {variable}, or give {flagForNone}.");
        return typed.Length == 0 ? null : typed;
    }
}
