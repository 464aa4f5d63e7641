using System.CommandLine;
using Gait.Cli.Installer;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Calibration;

namespace Gait.Cli.Analysis;

/// <summary>A therapist's timed walks for the report, in the same CSV as a calibration's reference speeds.</summary>
internal sealed class TimedWalkOptions
{
    private readonly Option<string> _file = new("--timed-walks")
    {
        Description = "Timed walks, such as a therapist's, to draw beside the speeds at home.",
        HelpName = "FILE.csv",
    };

    private readonly Option<string> _distance = new("--distance")
    {
        Description = "The distance of timed walks that give only their seconds.",
        HelpName = "METRES",
    };

    public IReadOnlyList<Option> All => [_file, _distance];

    public IEnumerable<string> Files(ParseResult arguments) => arguments.GetValue(_file) is { } path ? [path] : [];

    /// <summary>Each walk's time and its speed in m/s; empty when no file is given.</summary>
    public (long UtcMs, double Speed)[] Read(ParseResult arguments, Home home, Terminal terminal)
    {
        double? distanceM = arguments.GetValue(_distance) is { } metres ? InstallerOptions.Number(_distance.Name, metres, 1, 50) : null;
        if (arguments.GetValue(_file) is not { } path)
        {
            return distanceM is null ? [] : throw new BadInputException("--distance is that of the timed walks. Give --timed-walks too.");
        }

        // A therapist's sheet often gives the day alone.
        var walks = ReferenceFile.Read(path, home.Zone, distanceM, terminal.Warn, takesDates: true, TableOptions.Of(arguments));
        return [.. walks.Select(walk => (walk.UtcMs, walk.SpeedMmS / 1000))];
    }
}
