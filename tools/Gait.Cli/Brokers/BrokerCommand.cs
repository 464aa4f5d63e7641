using System.CommandLine;
using Gait.Cli.Gateways;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Brokers;

namespace Gait.Cli.Brokers;

/// <summary>`gait broker`, and those of its commands that write the broker's files.</summary>
internal static class BrokerCommand
{
    private const string Reload = "Run `systemctl reload mosquitto`, so that the broker shows it.";

    public static Command Create(Terminal terminal)
    {
        var command = new Command("broker", "Set up Mosquitto, and keep its accounts and certificates.") { Init(terminal) };
        Array.ForEach([.. AccountCommands.All(terminal), Renew(terminal), Rotate(terminal)], command.Subcommands.Add);
        return command;
    }

    public static Option<string> Folder() => new("--dir")
    {
        Description = "The folder of the broker's files.",
        HelpName = "DIR",
        DefaultValueFactory = _ => BrokerFolder.Usual,
    };

    public static Option<int?> Timeout() => NumberOption.Create<int>("--timeout", "Seconds to wait for a gateway's answer.", 1, 3600, 45);

    private static Command Init(Terminal terminal)
    {
        Option<string> dir = Folder();
        var url = new Option<string>("--broker")
        {
            Description = "The address at which gateways will reach the broker, as mqtts://HOST:PORT.",
            HelpName = "URL",
            Required = true,
        };
        var plugin = new Option<string>("--plugin") { Description = "The dynamic-security plugin, if it is not found.", HelpName = "FILE" };
        var command = new Command("init", "Make a CA, the broker's certificate, its configuration and its access rules.") { url, dir, plugin };
        command.SetAction(parsed =>
        {
            var folder = new BrokerFolder(parsed.GetRequiredValue(dir));
            BrokerSetup.Create(folder, BrokerUrl.Parse(parsed.GetRequiredValue(url)), parsed.GetValue(plugin));
            terminal.Out.WriteLine($"Wrote {folder.ConfigFile} and the files in {folder.Root}. Gateways need {folder.CaFile}.");
            terminal.Out.WriteLine("Restart Mosquitto with that configuration, then add accounts with `gait broker add`.");
        });
        return command;
    }

    private static Command Renew(Terminal terminal)
    {
        Option<string> dir = Folder();
        var command = new Command("renew", "Give the broker a new certificate from its present CA. Gateways need no change.") { dir };
        command.SetAction(parsed =>
        {
            Renewal.Renew(new BrokerFolder(parsed.GetRequiredValue(dir)));
            terminal.Out.WriteLine($"Renewed the broker's certificate. {Reload}");
        });
        return command;
    }

    private static Command Rotate(Terminal terminal)
    {
        Option<string> dir = Folder();
        dir.Recursive = true;
        Option<int?> timeout = Timeout();
        var force = new Option<bool>("--force") { Description = "Switch even if that locks some gateways out." };
        var begin = new Command("begin", "Make the next CA, and put it in ca.crt beside the present one.");
        var change = new Command("switch", "Give the broker a certificate from the next CA, once every gateway trusts it.") { force, timeout };
        var finish = new Command("finish", "Take the old CA out of ca.crt.");
        begin.SetAction(parsed =>
        {
            var folder = new BrokerFolder(parsed.GetRequiredValue(dir));
            Renewal.Begin(folder);
            terminal.Out.WriteLine($"{folder.CaFile} holds the present CA and the next. Send it to each home with `gait configure`, "
                + "give it to collectors and subscribers, and then run `gait broker rotate-ca switch`.");
        });
        change.SetAction(async (parsed, cancel) =>
        {
            var folder = new BrokerFolder(parsed.GetRequiredValue(dir));
            string[] unready = await Rollover.UnreadyAsync(folder, TimeSpan.FromSeconds(parsed.GetValue(timeout)!.Value), cancel);
            Array.ForEach(unready, terminal.Warn);
            if (unready.Length > 0 && !parsed.GetValue(force))
            {
                throw new JobFailedException(
                    $"Nothing was changed, because {unready.Length} home(s) could be locked out. --force switches anyway.");
            }

            Renewal.Switch(folder);
            terminal.Out.WriteLine($"The broker's certificate is from the new CA. {Reload}");
        });
        finish.SetAction(async (parsed, cancel) =>
        {
            var folder = new BrokerFolder(parsed.GetRequiredValue(dir));
            await Renewal.FinishAsync(folder, cancel);
            terminal.Out.WriteLine($"{folder.CaFile} holds the new CA alone. Gateways trust the old one until `gait configure` sends it.");
        });
        return new Command("rotate-ca", "Replace the CA, in three steps.") { dir, begin, change, finish };
    }
}
