namespace Gait.Model.Messages;

/// <summary>What each alert means and what cures it. Every command and page that explains an alert takes its words from here.</summary>
internal static class AlertGuide
{
    /// <summary>For an alert of a later firmware than this tool knows.</summary>
    public static AlertAdvice Unknown { get; } = new(
        "This version of `gait` does not know the alert.", "Look it up in the docs of the gateway's version.");

    public static AlertAdvice Of(Alert alert)
    {
        string sensor = alert.Sensor is null ? "A sensor" : $"Sensor {alert.Sensor}";
        return alert.Name switch
        {
            AlertNames.ReceiverSilent => new(
                "The receiver has delivered nothing for 12 hours.",
                "Unless the resident is away, check the receiver's power and its cable."),
            AlertNames.SensorsUnheard => new(
                "Frames arrive, but for 12 hours none has come from this home's sensors.",
                "Unless the resident is away, run `gait learn`: fresh batteries put every sensor on A1. "
                + "If all sensors come out as one other address, replace the receiver."),
            AlertNames.BandJammed => new(
                "Something transmits without pause, often a sensor with a flat battery.", "Take batteries out one sensor at a time."),
            AlertNames.ClockUnset => new(
                "The gateway does not know the time.", "Let it reach a time server: the router must pass UDP port 123."),
            AlertNames.RecordsLost => new("The journal has dropped records.", "Check how long the gateway was offline."),
            AlertNames.FlashFailing => new(
                "The gateway cannot store. Up to eight walks wait in its memory.",
                "With `gait run`, free space on the state folder's disk. On a board, replace it if this stays."),
            AlertNames.TooManySensors => new(
                "The home has more sensors than the board has memory for.", "List fewer sensors, or flash a board with PSRAM."),
            AlertNames.ConfigRolledBack => new(
                "The last settings did not reach the broker.", "Correct the home file, and run `gait configure`."),
            AlertNames.UpdateRolledBack => new(
                "The gateway has given new software up, and measures with the version from before.",
                "`gait status` says why. Send a mended version with `gait update`, or the same one with --retry."),
            AlertNames.AddressA1 => new(
                $"{sensor} is on A1, where fresh batteries put it.", "Set its address again, or find out whether it is a neighbour's."),
            AlertNames.LineSensorMissing => new($"{sensor} has been missing from walks.", "Change its batteries, and check its slit."),
            AlertNames.LowBattery => new(
                $"{sensor} has a low battery.", "Change its batteries, then run `gait learn`: its address may change."),
            AlertNames.SensorChattering => new(
                $"{sensor} fires without pause, which spoils the timing of walks.",
                "Change its batteries, or if it is wired, check its cable and keep it away from the board's antenna. "
                + "Keep heaters, sunlight and moving things out of its view. If it goes on, replace it."),
            AlertNames.SensorStuck => new(
                $"{sensor} is wired, and stays on: it shows motion or an open door without end.",
                "Check its cable for a short, or a door's for a break, and that activeLow in the home file suits the part."),
            AlertNames.SensorUnplugged => new(
                $"{sensor} is wired, and does not fire although the home's other sensors do.",
                "Check its plug, its cable and its slit, unless it is in a room that nobody enters."),
            AlertNames.PinsSilent => new(
                "No wired sensor has fired for 12 hours.", "Unless the resident is away, check the sensors' supply and their cables."),
            AlertNames.SensorMoved => new(
                $"{sensor} has moved or turned. Until this was noticed, walks were flagged or their speeds were off; "
                + "since then, speeds rest on the three sensors that stayed.",
                "Put it back as it was, and the alert ends after about 30 walks. Or fix it where it is, correct line.positionsCm, "
                + "run `gait configure`, and calibrate again if the line was calibrated.",
                SkewsSpeed: true),
            AlertNames.SpacingMismatch => new(
                "The times between the line's sensors do not fit its spacing, so walks may be flagged or their speeds off.",
                "Check line.positionsCm with a tape measure, and that each sensor looks straight down. "
                + "If the resident usually stops under the line, as at a door or a switch, move the line.",
                SkewsSpeed: true),
            AlertNames.RepeatsDropped => new(
                "The receiver passes on one copy of each burst, so fast walks cannot be timed and the mean reads low.",
                "Fit a receiver that forwards every copy, such as a W800RF32 or an MR26A.",
                SkewsSpeed: true),
            AlertNames.BurstsCollide => new(
                "Many passes are lost or flagged because the sensors' radio bursts jam one another. "
                + "Those are the faster ones, so the mean reads low.",
                "Space the line's sensors further apart, move the receiver nearer, and replace any sensor whose bursts are long or vary.",
                SkewsSpeed: true),
            AlertNames.WalksLeftOut => new(
                "Most passes give no walk or a flagged one. Those that remain may be the slower ones, so the mean may read low.",
                "Cure any other alert first. Then run `gait check`, and move the line if people stop or turn under it. "
                    + "If wired sensors fire together, check their supply and move the antenna away from them.",
                SkewsSpeed: true),
            _ => Unknown,
        };
    }
}
