using System.CommandLine;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Simulation.Homes;
using NodaTime;
using NodaTime.Text;

namespace Gait.Cli.Gateways;

internal sealed class SimulateCommand
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for home.json, capture.txt and truth.csv.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "simulated",
    };

    private readonly Option<string> _config = new("--config")
    {
        Description = "Simulate this home in place of the sample flat.",
        HelpName = "HOME.json",
    };

    private readonly Option<string> _start = new("--start")
    {
        Description = "The first day, in the home's zone.",
        HelpName = "DATE",
        DefaultValueFactory = _ => "2026-03-02",
    };

    private readonly Option<bool> _wired = new("--wired") { Description = "Simulate a flat of wired sensors in place of the X10 one." };

    private readonly Option<string> _part = new("--part")
    {
        Description = $"The wired PIR, with its hold and blind times: {PartNames}. The first if left out.",
        HelpName = "NAME",
    };

    private readonly Option<int?> _seed = NumberOption.Create<int>("--seed", "The same seed gives the same files.", 0, int.MaxValue, 1);
    private readonly Option<int?> _days = NumberOption.Create<int>("--days", "How many days.", 1, 3660, 1);
    private readonly Option<double?> _speed = NumberOption.Create<double>("--speed", "The usual speed, in m/s.", 0.15, 2.4, 0.8);

    private readonly Option<double?> _finalSpeed =
        NumberOption.Create<double>("--final-speed", "The usual speed at the end, in m/s, reached evenly.", 0.15, 2.4);

    private readonly Option<int?> _walks = NumberOption.Create<int>("--walks-per-day", "Passes under the line, roughly.", 1, 500, 40);
    private readonly Option<double?> _noise = NumberOption.Create<double>("--noise-cm", "The SD of a sensor's firing point.", 0, 50, 6);

    private readonly Option<double?> _probability =
        NumberOption.Create<double>("--firing-probability", "The chance that a line sensor notices a pass.", 0, 1, 0.937);

    private readonly Option<int?> _copies = NumberOption.Create<int>("--copies", "Copies in a radio burst.", 1, 20, 5);
    private readonly Option<double?> _loss = NumberOption.Create<double>("--loss", "The chance that a copy is lost.", 0, 1, 0.02);

    private static string PartNames => string.Join(" or ", WiredPart.All.Select(part => part.Name));

    public static Command Create(Terminal terminal) => new SimulateCommand().Build(terminal);

    private Command Build(Terminal terminal)
    {
        var command = new Command("simulate", "Write a simulated home's capture, its home file and the true speeds.")
        {
            _out, _seed, _days, _start, _config, _wired, _part, _speed, _finalSpeed, _walks, _noise, _probability, _copies, _loss,
        };
        command.SetAction((parsed, cancel) => Task.Run(() => Run(parsed, terminal, cancel), cancel));
        return command;
    }

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        string? config = parsed.GetValue(_config);
        bool isWired = parsed.GetValue(_wired) || parsed.GetValue(_part) is not null;
        Home home = config is not null ? HomeFile.Load(config) : isWired ? SampleHomes.WiredFlat() : SampleHomes.Flat();
        if (home.Sensors.All(sensor => sensor.Source is null))
        {
            throw new BadInputException($"{config}: no sensor has an `address` or a `pin`, so nothing would be heard. Add them.");
        }

        if (isWired && !home.HasPins)
        {
            throw new BadInputException($"{config}: no sensor has a `pin`, so --wired and --part would change nothing. Add pins.");
        }

        var simulator = new Simulator(home, parsed.GetValue(_seed)!.Value)
        {
            Sensors = new SensorModel
            {
                PositionNoiseCm = parsed.GetValue(_noise)!.Value,
                FiringProbability = parsed.GetValue(_probability)!.Value,
            },
            Part = Part(parsed.GetValue(_part)),
            Air = new RadioModel { Copies = parsed.GetValue(_copies)!.Value, Loss = parsed.GetValue(_loss)!.Value },
        };
        int days = parsed.GetValue(_days)!.Value;
        double speed = parsed.GetValue(_speed)!.Value;
        double finalSpeed = parsed.GetValue(_finalSpeed) ?? speed;
        var resident = new Resident
        {
            SpeedCmS = day => 100 * double.Lerp(speed, finalSpeed, day / days),
            WalksPerDay = parsed.GetValue(_walks)!.Value,
        };

        var files = new SimulationFiles(parsed.GetValue(_out) is { Length: > 0 } folder ? folder : ".");
        bool keepHome = config is not null && Path.GetFullPath(config) == Path.GetFullPath(files.Home);
        int passes = files.Write(simulator, simulator.Live(resident, days, StartUtcMs(parsed, home)), keepHome, cancel);
        terminal.Out.WriteLine(string.Join(Environment.NewLine, files.Home, files.Capture, files.Truth));
        terminal.Error.WriteLine($"Simulated {days} day(s) with {passes} passes under the line.");
    }

    private static WiredPart Part(string? name) =>
        WiredPart.All.FirstOrDefault(part => name is null || part.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"--part must be {PartNames}, not {Excerpt.Of(name)}.");

    private long StartUtcMs(ParseResult parsed, Home home)
    {
        string text = parsed.GetRequiredValue(_start);
        return LocalDatePattern.Iso.Parse(text).TryGetValue(default, out LocalDate date) && date.Year is > 2000 and < 2100
            ? date.AtStartOfDayInZone(home.Zone).ToInstant().ToUnixTimeMilliseconds()
            : throw new BadInputException($"--start must be a date from 2001 to 2099, such as 2026-03-02, not {Excerpt.Of(text)}.");
    }
}
