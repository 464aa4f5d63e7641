using Gait.Model.Messages;

namespace Gait.Model.Conditions;

/// <summary>
/// Every kind of condition, the most pressing first. The table in docs/conditions.md is generated from it. A stored alarm names its
/// kind, so a name must never change.
/// </summary>
internal static class Catalogue
{
    private static readonly OrderedDictionary<string, ConditionKind> Kinds = [];

    public static readonly ConditionKind Slowing = Add(new(
        "slowing", Topic.Resident, AlarmKind.Slowing,
        "Walking has become slower, and has stayed so.",
        "Ask about any recent illness, fall, pain, new medicine, walking aid or footwear. A timed walk in person gives a second "
            + "measure."));

    public static readonly ConditionKind Dip = Add(new(
        "dip", Topic.Resident, AlarmKind.Dip,
        "For a few days, walks have been slower and fewer than usual.",
        "Ask today how the person is, since an infection can show in this way."));

    public static readonly ConditionKind GatewaySilent = Add(new(
        "gateway-silent", Topic.Equipment, AlarmKind.Silent,
        "The gateway is offline, or its health reports have stopped.",
        "Check its power and the home's network."));

    public static readonly ConditionKind NoWalks = Add(new(
        "no-walks", Topic.Equipment, AlarmKind.Silent,
        "The gateway is heard, but no walk has been measured for unusually long.",
        "Find out whether the resident is away. This is no fall alarm."));

    public static readonly ConditionKind FewerWalks = Add(new(
        "fewer-walks", Topic.Resident, AlarmKind.FewerWalks,
        "Walks have become fewer.",
        "Ask whether the person goes out more, uses other rooms, or spends more time seated or in bed."));

    public static readonly ConditionKind MoreVariable = Add(new(
        "more-variable", Topic.Resident, AlarmKind.MoreVariable,
        "The speed varies more from walk to walk than it did.",
        "Ask about unsteadiness, and about good and bad hours."));

    public static readonly ConditionKind MoreStops = Add(new(
        "more-stops", Topic.Resident, Alarm: null,
        "The person stops under the line more often than before.",
        "Ask about breathlessness, pain or dizziness, and whether something new stands in the hallway."));

    public static readonly ConditionKind Household = Add(new(
        "household", Topic.Resident, AlarmKind.Household,
        "Someone else, a pet or a robot has begun or ceased to pass under the line.",
        "Ask who lives in the home and who calls."));

    public static readonly ConditionKind RecordingStopped = Add(new(
        AlertNames.RecordingStopped, Topic.Equipment, AlarmKind.Equipment,
        "The gateway was told to stop recording.",
        "Retire the home, or with the resident's consent run `gait recording resume`.")
    { IsAlert = true });

    public static readonly ConditionKind ReceiverSilent = Add(new(
        AlertNames.ReceiverSilent, Topic.Equipment, AlarmKind.Equipment,
        "The receiver has delivered nothing for 12 hours.",
        "Unless the resident is away, check the receiver's power and its cable.")
    { IsAlert = true, ComesOfEmptyHome = true });

    public static readonly ConditionKind SensorsUnheard = Add(new(
        AlertNames.SensorsUnheard, Topic.Equipment, AlarmKind.Equipment,
        "Frames arrive, but for 12 hours none has come from this home's sensors.",
        "Unless the resident is away, run `gait learn`: fresh batteries put every sensor on A1. If all sensors come out as one "
            + "other address, replace the receiver.")
    { IsAlert = true, ComesOfEmptyHome = true });

    public static readonly ConditionKind BandJammed = Add(new(
        AlertNames.BandJammed, Topic.Equipment, AlarmKind.Equipment,
        "Something transmits without pause, often a sensor with a flat battery.",
        "Take batteries out one sensor at a time.")
    { IsAlert = true });

    public static readonly ConditionKind PinsSilent = Add(new(
        AlertNames.PinsSilent, Topic.Equipment, AlarmKind.Equipment,
        "No wired sensor has fired for 12 hours.",
        "Unless the resident is away, check the sensors' supply and their cables.")
    { IsAlert = true });

    public static readonly ConditionKind SecondGateway = Add(new(
        "second-gateway", Topic.Records, AlarmKind.Equipment,
        "Two gateways publish under this home's name, and the newer one's walks are set aside.",
        "Give the newer gateway its own home's settings, and move its walks with `gait set-aside take`."));

    public static readonly ConditionKind CopiedState = Add(new(
        "copied-state", Topic.Records, AlarmKind.Equipment,
        "Two gateways run on copies of one state, and walks are set aside.",
        "Stop the copy, give it an empty state folder, and decide on its walks with `gait set-aside`."));

    public static readonly ConditionKind Locked = Add(new(
        "locked", Topic.Records, AlarmKind.Equipment,
        "Another database session has locked this home's rows, and messages wait.",
        "End the database session that holds the lock. Nothing is lost meanwhile."));

    public static readonly ConditionKind OverLimit = Add(new(
        "over-limit", Topic.Records, AlarmKind.Equipment,
        "Something sends more under this home's name than a gateway would, and those messages are refused.",
        "Find the sender, and change the home's password if it is not the gateway. Then run `gait set-aside drop` for the home."));

    public static readonly ConditionKind ClockWrong = Add(new(
        "clock-wrong", Topic.Records, AlarmKind.Equipment,
        "The gateway's clock is far from the collector's, so walks are misdated.",
        "Set the clock of the gateway's computer, or check its time server. If every home shows this, set the collector's."));

    public static readonly ConditionKind NeverReported = Add(new(
        "never-reported", Topic.Equipment, Alarm: null,
        "No gateway has reported yet.",
        "Install the gateway, or check that it can reach the broker."));

    public static readonly ConditionKind AnalysisFailed = Add(new(
        "analysis-failed", Topic.Service, Alarm: null,
        "The last analysis of this home failed, so its figures are out of date.",
        "The service tries again every hour, and its log has the cause."));

    public static readonly ConditionKind LineSensorMissing = Add(new(
        AlertNames.LineSensorMissing, Topic.Equipment, AlarmKind.Equipment,
        "A sensor has been missing from walks.",
        "Change its batteries, and check its slit.")
    { IsAlert = true, ListedAs = "silent" });

    public static readonly ConditionKind SensorUnplugged = Add(new(
        AlertNames.SensorUnplugged, Topic.Equipment, AlarmKind.Equipment,
        "A sensor is wired, and does not fire although the home's other sensors do.",
        "Check its plug, its cable and its slit, unless it is in a room that nobody enters.")
    { IsAlert = true });

    public static readonly ConditionKind SensorSilent = Add(new(
        "sensor-silent", Topic.Equipment, Alarm: null,
        "A sensor has not been heard for a day.",
        "Unless nobody enters that room, check its batteries or its cable.")
    { ListedAs = "silent", ComesOfEmptyHome = true });

    public static readonly ConditionKind LowBattery = Add(new(
        AlertNames.LowBattery, Topic.Equipment, AlarmKind.Equipment,
        "A sensor has a low battery.",
        "Change its batteries, then run `gait learn`: its address may change.")
    { IsAlert = true, ListedAs = "low battery" });

    public static readonly ConditionKind Backlog = Add(new(
        "backlog", Topic.Records, Alarm: null,
        "Records wait in the gateway, and have not been sent yet.",
        "They follow by themselves. If the count grows, check the home's network."));

    public static readonly ConditionKind Missing = Add(new(
        "missing", Topic.Records, Alarm: null,
        "Records were sent and not stored.",
        "The collector asks the gateway for them again."));

    public static readonly ConditionKind SensorMoved = Add(new(
        AlertNames.SensorMoved, Topic.Equipment, AlarmKind.Equipment,
        "A sensor has moved or turned. Until this was noticed, walks were flagged or their speeds were off; since then, speeds rest"
            + " on the sensors that stayed.",
        "Put it back as it was, and the alert ends after about 30 walks. Or fix it where it is, correct line.positionsCm, run `gait"
            + " configure`, and calibrate again if the line was calibrated.")
    { IsAlert = true, SkewsSpeed = true });

    public static readonly ConditionKind SpacingMismatch = Add(new(
        AlertNames.SpacingMismatch, Topic.Equipment, AlarmKind.Equipment,
        "The times between the line's sensors do not fit its spacing, so walks may be flagged or their speeds off.",
        "Check line.positionsCm with a tape measure, and that each sensor looks straight down. If the resident usually stops under "
            + "the line, as at a door or a switch, move the line.")
    { IsAlert = true, SkewsSpeed = true });

    public static readonly ConditionKind DirectionsDiffer = Add(new(
        "directions-differ", Topic.Equipment, AlarmKind.Equipment,
        "The two directions give different speeds, so the mean depends on which way the person walks more.",
        "Check that the end sensors look straight down, and replace one that sends late. Then calibrate the line, which corrects "
            + "each direction. A difference that stays is the person's own, as when hurrying one way.")
    { SkewsSpeed = true });

    public static readonly ConditionKind RepeatsDropped = Add(new(
        AlertNames.RepeatsDropped, Topic.Equipment, AlarmKind.Equipment,
        "The receiver passes on one copy of each burst, so fast walks cannot be timed and the mean reads low.",
        "Fit a receiver that forwards every copy, such as a W800RF32 or an MR26A.")
    { IsAlert = true, SkewsSpeed = true });

    public static readonly ConditionKind BurstsCollide = Add(new(
        AlertNames.BurstsCollide, Topic.Equipment, AlarmKind.Equipment,
        "Many passes are lost or flagged because the sensors' radio bursts jam one another. Those are the faster ones, so the mean "
            + "reads low.",
        "Space the line's sensors further apart, move the receiver nearer, and replace any sensor whose bursts are long or vary.")
    { IsAlert = true, SkewsSpeed = true });

    public static readonly ConditionKind WalksLeftOut = Add(new(
        AlertNames.WalksLeftOut, Topic.Equipment, AlarmKind.Equipment,
        "Most passes give no walk or a flagged one. Those that remain may be the slower ones, so the mean may read low.",
        "Cure any other alert first. Then run `gait check`, and move the line if people stop or turn under it. If wired sensors "
            + "fire together, check their supply and move the antenna away from them.")
    { IsAlert = true, SkewsSpeed = true });

    public static readonly ConditionKind SensorChattering = Add(new(
        AlertNames.SensorChattering, Topic.Equipment, AlarmKind.Equipment,
        "A sensor fires without pause, which spoils the timing of walks.",
        "Change its batteries, or if it is wired, check its cable and keep it away from the board's antenna. Keep heaters, sunlight"
            + " and moving things out of its view. If it goes on, replace it.")
    { IsAlert = true, SkewsSpeed = true });

    public static readonly ConditionKind SensorStuck = Add(new(
        AlertNames.SensorStuck, Topic.Equipment, AlarmKind.Equipment,
        "A sensor is wired, and stays on: it shows motion or an open door without end.",
        "Check its cable for a short, or a door's for a break, and that activeLow in the home file suits the part.")
    { IsAlert = true });

    public static readonly ConditionKind AddressA1 = Add(new(
        AlertNames.AddressA1, Topic.Equipment, AlarmKind.Equipment,
        "A sensor is on A1, where fresh batteries put it.",
        "Set its address again, or find out whether it is a neighbour's.")
    { IsAlert = true });

    public static readonly ConditionKind ClockUnset = Add(new(
        AlertNames.ClockUnset, Topic.Equipment, AlarmKind.Equipment,
        "The gateway does not know the time.",
        "Let it reach a time server: the router must pass UDP port 123.")
    { IsAlert = true });

    public static readonly ConditionKind FlashFailing = Add(new(
        AlertNames.FlashFailing, Topic.Equipment, AlarmKind.Equipment,
        "The gateway cannot store. Up to eight walks wait in its memory.",
        "With `gait run`, free space on the state folder's disk. On a board, replace it if this stays.")
    { IsAlert = true });

    public static readonly ConditionKind TooManySensors = Add(new(
        AlertNames.TooManySensors, Topic.Equipment, AlarmKind.Equipment,
        "The home has more sensors than the board has memory for.",
        "List fewer sensors, or flash a board with PSRAM.")
    { IsAlert = true });

    public static readonly ConditionKind ConfigRolledBack = Add(new(
        AlertNames.ConfigRolledBack, Topic.Equipment, AlarmKind.Equipment,
        "The last settings did not reach the broker.",
        "Correct the home file, and run `gait configure`.")
    { IsAlert = true });

    public static readonly ConditionKind UpdateRolledBack = Add(new(
        AlertNames.UpdateRolledBack, Topic.Equipment, AlarmKind.Equipment,
        "The gateway has given new software up, and measures with the version from before.",
        "`gait status` says why. Send a mended version with `gait update`, or the same one with --retry.")
    { IsAlert = true });

    public static readonly ConditionKind UnknownAlert = Add(new(
        "unknown-alert", Topic.Equipment, AlarmKind.Equipment,
        "The gateway has an alert that this version of `gait` does not know.",
        "`gait status` has its name. Look it up in the docs of the gateway's version."));

    public static readonly ConditionKind Lost = Add(new(
        "lost", Topic.Records, AlarmKind.RecordsLost,
        "Records are lost beyond recovery.",
        ""));

    public static readonly ConditionKind RecordsLost = Add(new(
        AlertNames.RecordsLost, Topic.Records, AlarmKind.RecordsLost,
        "The journal has dropped records.",
        "Check how long the gateway was offline.")
    { IsAlert = true });

    public static readonly ConditionKind MovedBoard = Add(new(
        "moved-board", Topic.Records, Alarm: null,
        "The board came from another home, and the walks that it brought are set aside.",
        "Give them to the home where they were measured, with `gait set-aside take`."));

    public static readonly ConditionKind DatedAhead = Add(new(
        "dated-ahead", Topic.Records, Alarm: null,
        "Walks are dated in the future.",
        "They stay out of the analyses. Exports still hold them."));

    public static readonly ConditionKind Replaced = Add(new(
        "replaced", Topic.Records, Alarm: null,
        "The gateway was replaced after it had gone unheard, so walks may be missing.",
        "If the old board or state folder still exists, run it in place of the new one until it has sent its backlog."));

    public static readonly ConditionKind Restored = Add(new(
        "restored", Topic.Records, Alarm: null,
        "The gateway's state was restored from a copy, and it has used numbers again.",
        "If the gateway was cut off before the restore, walks may be missing that nothing can count."));

    public static readonly ConditionKind SetAside = Add(new(
        "set-aside", Topic.Records, Alarm: null,
        "Messages could not be stored as they came, and are set aside.",
        "`gait set-aside list` has the reasons."));

    public static readonly ConditionKind BrokerSilent = Add(new(
        "broker-silent", Topic.Service, AlarmKind.Silent,
        "The broker does not answer, so no home is heard.",
        "Gateways keep their walks meanwhile."));

    public static readonly ConditionKind FleetSilent = Add(new(
        "fleet-silent", Topic.Service, AlarmKind.Silent,
        "Most gateways fell silent together.",
        "Check that the homes can reach the broker, and that its certificate is valid. Gateways keep their walks meanwhile."));

    public static readonly ConditionKind DatabaseFailing = Add(new(
        "database-failing", Topic.Service, AlarmKind.Equipment,
        "The database cannot be written, or its disk is full.",
        "Make room, or see the service's log. Gateways keep their walks meanwhile."));

    public static readonly ConditionKind ChannelFailing = Add(new(
        "channel-failing", Topic.Service, AlarmKind.Equipment,
        "One way of sending alarms has failed for an hour.",
        "The alarms are kept. `gait serve --test-alarm` shows each channel's answer."));

    public static IEnumerable<ConditionKind> All => Kinds.Values;

    public static ConditionKind? Named(string name) => Kinds.GetValueOrDefault(name);

    private static ConditionKind Add(ConditionKind kind)
    {
        ConditionKind ranked = kind with { Rank = Kinds.Count };
        Kinds.Add(ranked.Name, ranked);
        return ranked;
    }
}
