using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Setup.Checking;

/// <summary>Compares the two directions' mean speeds. An end sensor that answers late makes one read slow and the other fast.</summary>
internal static class DirectionBalance
{
    private const string Name = "directions";
    private const int FewestWalks = 3;

    /// <summary>A smaller share of the speed is within what the placing of the sensors gives any uncalibrated line.</summary>
    private const double LastingShare = 0.1;

    /// <summary>A few walks can agree by luck, so their spread counts as no less than this share of the speed.</summary>
    private const double LeastSpreadShare = 0.04;

    private const double StandardErrors = 3;

    /// <summary>Nothing until the gateway has a few walks each way.</summary>
    public static IEnumerable<CheckResult> Judge(Home home, Health health)
    {
        (DirectionHealth forward, DirectionHealth back) = (health.Forward, health.Return);
        if (home.Line is null || Math.Min(forward.Walks, back.Walks) < FewestWalks)
        {
            return [];
        }

        string found = $"{forward.MeanMmS / 1000.0:0.00} m/s forward over {forward.Walks} walks, "
            + $"and {back.MeanMmS / 1000.0:0.00} m/s back over {back.Walks}.";
        double differenceMmS = Math.Abs(forward.MeanMmS - back.MeanMmS);
        bool lasting = differenceMmS > LastingShare * (forward.MeanMmS + back.MeanMmS) / 2
            && differenceMmS > StandardErrors * Math.Sqrt(VarianceOfMean(forward) + VarianceOfMean(back));
        string cause = $"{found} The difference lasts: {home.Line.Sensors[0]} or {home.Line.Sensors[^1]} may answer late or look aside.";

        // After a calibration the difference may well be the resident's own, which no installer can cure.
        return
        [
            !lasting ? CheckResult.Pass(Name, found)
            : home.Line.Model is null ? CheckResult.Fail(Name, $"{cause} Check their slits and batteries, then run `gait calibrate`.")
            : CheckResult.Pass(Name, $"{cause} Calibrate again unless the resident really walks faster one way."),
        ];
    }

    private static double VarianceOfMean(DirectionHealth way) =>
        Math.Pow(Math.Max(way.SdMmS, LeastSpreadShare * way.MeanMmS), 2) / (way.Walks - 1);
}
