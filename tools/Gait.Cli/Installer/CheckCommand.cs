using System.CommandLine;
using Gait.Cli.Gateways;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Checking;
using Gait.Setup.Drafting;

namespace Gait.Cli.Installer;

internal sealed class CheckCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Option<string> _config = InstallerOptions.Config();
    private readonly Option<int> _timeout = InstallerOptions.Timeout("How long to wait for the walks and the sensors.");
    private readonly GatewayLogin _login = new();

    public CheckCommand(Terminal terminal)
        : base("check", "Before you leave: check the broker, the clock, the receiver, each sensor and a walk each way.")
    {
        _terminal = terminal;
        Option[] options = [_config, _timeout, .. _login.Options];
        Array.ForEach(options, Options.Add);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        string path = parsed.GetRequiredValue(_config);
        Home home = HomeFile.Load(path);
        if (home.Broker is null)
        {
            throw new BadInputException(
                $"{path}: broker is missing. Add it, as in \"broker\": {{ \"url\": \"mqtts://broker.example.org\" }}.");
        }

        foreach (string risk in AddressPlan.Risks(home))
        {
            _terminal.Warn(risk);
        }

        if (home.Line is null)
        {
            _terminal.Warn($"{path} has no line, so no walk is checked and the gateway measures no speed.");
        }

        var check = new GatewayCheck(home, TimeSpan.FromSeconds(parsed.GetValue(_timeout)), _terminal.Error.WriteLine);
        List<CheckResult> results = await check.RunAsync(() => _login.ConnectAsync(_terminal, parsed, home, cancel), cancel);
        foreach (string warning in CertificateExpiry.Warnings(home.Broker, DateTimeOffset.UtcNow))
        {
            _terminal.Warn(warning);
        }

        int width = results.Max(result => result.Name.Length);
        foreach (CheckResult result in results)
        {
            _terminal.Out.WriteLine($"{(result.Passed ? "pass" : "FAIL")}  {result.Name.PadRight(width)}  {result.Detail}");
        }

        bool passed = results.All(result => result.Passed);
        _terminal.Out.WriteLine(GatewayCheck.Conclusion(passed));
        return passed ? GaitCommand.Done : GaitCommand.Failed;
    }
}
