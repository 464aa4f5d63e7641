using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Setup.Checking;

/// <summary>Compares the two directions' mean speeds. An end sensor that answers late makes one read slow and the other fast.</summary>
internal static class DirectionBalance
{
    private const string Name = "directions";

    /// <summary>Nothing until the gateway has a few walks each way.</summary>
    public static IEnumerable<CheckResult> Judge(Home home, Health health)
    {
        (DirectionHealth forward, DirectionHealth back) = (health.Forward, health.Return);
        if (home.Line is null || Math.Min(forward.Walks, back.Walks) < DirectionRule.FewestWalks)
        {
            return [];
        }

        string found = $"{forward.MeanMmS / 1000.0:0.00} m/s forward over {forward.Walks} walks, "
            + $"and {back.MeanMmS / 1000.0:0.00} m/s back over {back.Walks}.";
        bool lasting = DirectionRule.Differ((forward.Walks, forward.MeanMmS, forward.SdMmS), (back.Walks, back.MeanMmS, back.SdMmS));
        string cause = $"{found} The difference lasts: {home.Line.Sensors[0]} or {home.Line.Sensors[^1]} may answer late or look aside.";

        // After a calibration the difference may well be the resident's own, which no installer can cure.
        return
        [
            !lasting ? CheckResult.Pass(Name, found)
            : home.Line.Model is null ? CheckResult.Fail(Name, $"{cause} {Catalogue.DirectionsDiffer.Cure}")
            : CheckResult.Pass(Name, $"{cause} Calibrate again unless the resident really walks faster one way."),
        ];
    }
}
