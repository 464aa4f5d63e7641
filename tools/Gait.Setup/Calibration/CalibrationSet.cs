using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Text;
using GatewayFirmware.Gait;
using MathNet.Numerics.Statistics;
using Walk = Gait.Model.Records.Walk;

namespace Gait.Setup.Calibration;

/// <summary>One line's paired walks that are fit to calibrate with.</summary>
internal sealed record CalibrationSet(Home Home, IReadOnlyList<PairedWalk> Pairs, long OffsetMs)
{
    // As a log ratio, about 35%: five times a single walk's usual error, and far more than a tape measure can be off.
    private const double FarOff = 0.3;

    /// <summary>Pairs the walks, warns of each reference row left out, and refuses a set that would give a poor model.</summary>
    public static CalibrationSet Of(
        Home home, IReadOnlyList<ReferenceWalk> references, IReadOnlyList<Walk> walks, long? knownOffsetMs, Action<string> warn)
    {
        Walk[] timed = [.. walks.Where(walk => walk.AtMs.Count == home.Line!.Sensors.Count && HasFiringTimes(walk))];
        Pairing pairing = Pairing.Of(references, timed, knownOffsetMs);
        if (pairing.Pairs.Count * 2 < references.Count)
        {
            throw new BadInputException(
                $"{home.Name}: only {pairing.Pairs.Count} of the {references.Count} reference walks pair with a walk of the line. "
                + ClockAdvice(references, timed));
        }

        void LeaveOut(IEnumerable<ReferenceWalk> rows, string reason)
        {
            if (string.Join(", ", rows.Select(row => row.Line)) is { Length: > 0 } lines)
            {
                warn($"{home.Name}: left out the reference's line(s) {lines}: {reason}.");
            }
        }

        LeaveOut(references.Except(pairing.Pairs.Select(pair => pair.Reference)), "the sensors saw no walk then");
        ILookup<bool, PairedWalk> flagged = pairing.Pairs.ToLookup(
            pair => !pair.Walk.IsTrusted());
        LeaveOut(flagged[true].Select(pair => pair.Reference), "the walk was unsteady or its timing uncertain");
        double usual = flagged[false].Select(pair => pair.LogRatio).Median();
        ILookup<bool, PairedWalk> stray = flagged[false].ToLookup(pair => Math.Abs(pair.LogRatio - usual) > FarOff);
        LeaveOut(stray[true].Select(pair => pair.Reference), "the two speeds are far apart, as after a typing slip");

        var set = new CalibrationSet(home, [.. stray[false]], pairing.OffsetMs);
        set.RequireEnough(1, "forward");
        set.RequireEnough(-1, "return");
        if (stray[true].Count() * 4 > flagged[false].Count())
        {
            throw new BadInputException(
                $"{home.Name}: over a quarter of the pairs disagree in speed. Check the reference file and --offset.");
        }

        return Math.Abs(usual) <= FarOff ? set : throw new BadInputException(
            $"{home.Name}: the line reads {Math.Exp(usual):0.00} times the reference, too far off to be its spacing. "
            + "Check the reference's unit or distance, and line.positionsCm.");
    }

    private static bool HasFiringTimes(Walk walk)
    {
        int[] heard = [.. (walk.Direction > 0 ? walk.AtMs : walk.AtMs.Reverse()).OfType<int>()];
        return walk is { UtcMs: not null, Direction: not 0 }
            && heard.Length >= HomeLimits.FewestLineSensors
            && heard.Zip(heard.Skip(1), (from, to) => to - from).All(gapMs => gapMs is > 0 and <= SpeedEstimator.MaxGapMs);
    }

    private static string ClockAdvice(IReadOnlyList<ReferenceWalk> references, Walk[] walks)
    {
        if (walks.Length == 0)
        {
            return "The line has no dated walks with firing times: check the source of the walks, and run `gait check`.";
        }

        static string Span(IEnumerable<long> ms) => $"{Timestamps.Format(ms.Min())} to {Timestamps.Format(ms.Max())}";
        return $"The reference runs from {Span(references.Select(walk => walk.UtcMs))}, the line's walks from "
            + $"{Span(walks.Select(walk => walk.UtcMs!.Value))}. Check the home file's timezone; "
            + $"if the reference's clock is more than {Pairing.SearchMs / 1000} s off, give --offset SECONDS.";
    }

    private void RequireEnough(int direction, string way)
    {
        PairedWalk[] pairs = [.. Pairs.Where(pair => pair.Walk.Direction == direction)];
        int complete = pairs.Count(pair => pair.IsComplete);
        if (pairs.Length < LineFit.FewestEachWay || complete < LineFit.FewestCompleteEachWay)
        {
            throw new BadInputException(
                $"{Home.Name}: too few walks to calibrate: {pairs.Length} usable {way} walk(s), "
                + $"{complete} of them seen by every sensor of the line. "
                + $"Each direction needs {LineFit.FewestEachWay}, with {LineFit.FewestCompleteEachWay} seen by every sensor. "
                + "Record 15 each way.");
        }
    }
}
