using System.Globalization;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Text;

namespace Gait.Simulation.Homes;

/// <summary>A simulation on disk: the home file, the capture, and the true speeds.</summary>
internal sealed class SimulationFiles(string folder)
{
    private const string CaptureHeading = "# A simulated capture, written by gait simulate.";

    public string Home { get; } = Path.Combine(folder, "home.json");

    public string Capture { get; } = Path.Combine(folder, "capture.txt");

    public string Truth { get; } = Path.Combine(folder, "truth.csv");

    /// <summary>Returns the number of passes. It replaces an earlier simulation, and nothing else.</summary>
    /// <param name="simulator">The home, its sensors and its air.</param>
    /// <param name="script">What happens in it.</param>
    /// <param name="keepHome">Whether <see cref="Home"/> is the file that the home came from.</param>
    /// <param name="cancel">Stops the writing.</param>
    public int Write(Simulator simulator, IEnumerable<Movement> script, bool keepHome, CancellationToken cancel)
    {
        bool simulated = File.Exists(Capture) && File.ReadLines(Capture).FirstOrDefault() == CaptureHeading;
        string[] targets = keepHome ? [folder, Capture, Truth] : [folder, Home, Capture, Truth];
        if (!simulated && targets.FirstOrDefault(File.Exists) is { } taken)
        {
            throw new BadInputException($"{taken} exists, and is not from an earlier simulation. Name another folder with --out.");
        }

        Directory.CreateDirectory(folder);
        using var capture = new StreamWriter(Capture);
        using var truth = new StreamWriter(Truth);
        capture.Write($"{CaptureHeading}\n");
        truth.Write("time,speed_m_s,direction,steady\n");
        if (!keepHome)
        {
            HomeFile.Save(simulator.Home, Home);
        }

        IEnumerable<Movement> stoppable = script.Select(movement =>
        {
            cancel.ThrowIfCancellationRequested();
            return movement;
        });
        int passes = 0;
        foreach (Pass pass in stoppable.OfType<Pass>())
        {
            passes++;
            truth.Write(TruthRow(pass));
        }

        CaptureFile.Write(capture, simulator.Reads(stoppable));
        return passes;
    }

    private static string TruthRow(Pass pass) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Timestamps.Format(pass.UtcMs)},{pass.SpeedCmS / 100:0.000},{pass.Direction},{(pass.IsSteady ? 1 : 0)}\n");
}
