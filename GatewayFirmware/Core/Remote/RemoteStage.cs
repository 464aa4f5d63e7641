using GatewayFirmware.Health;
using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;
using GatewayFirmware.Sensors;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Remote;

/// <summary>Takes commands, configuration and software from the broker, and answers them.</summary>
internal sealed class RemoteStage
{
    /// <summary>Why <see cref="WantsReboot"/> does.</summary>
    public RebootReason RebootReason = RebootReason.Command;

    private readonly IMqttLink _link;
    private readonly IUpdater? _updater;
    private readonly StallMonitor _stalls;
    private readonly SensorStage _sensors;
    private readonly HealthSource _health;
    private readonly UplinkStage _uplink;
    private readonly Replies _replies;
    private readonly SelfOrder _selfOrder;
    private readonly SettingsTrial _trial;
    private readonly ConfigOrders _orders;
    private readonly Commands _commands;

    public RemoteStage(
        Board board, WallClock clock, StallMonitor stalls, CurrentSettings settings, SensorStage sensors, JournalStage journal,
        UplinkStage uplink, HealthStage health)
    {
        _link = board.Link;
        _updater = board.Updater;
        _stalls = stalls;
        _sensors = sensors;
        _health = health.Source;
        _uplink = uplink;
        _replies = new Replies(uplink.Topics);
        _selfOrder = new SelfOrder(uplink.Topics);
        uplink.Publisher.Add(Priority.Replies, _replies);
        uplink.Publisher.Add(Priority.SelfOrder, _selfOrder);

        var ledger = new CommandLedger(journal.State, _replies, clock, stalls);
        _trial = new SettingsTrial(board.FreePins, settings, journal.State, uplink.Connection, ledger, _replies);
        _orders = new ConfigOrders(board, settings, uplink.Connection, ledger, _replies, _trial);
        _commands = new Commands(
            ledger, _replies, journal, uplink.WalksAgain, uplink.EventsAgain, _health, uplink.RadioFeed);
    }

    public bool WantsReboot(StepTime now) => _commands.WantsReboot(now);

    /// <summary>Whether the coming <see cref="Tick"/> stores new settings and puts them in force.</summary>
    public bool AppliesSettings(StepTime now) => _trial.HasPassed && now.IsQuiet;

    public void Tick(StepTime now)
    {
        _trial.Tick(now);
        TakeMessage(now);
        bool imageNeedsOrder = _updater != null && _updater.Phase == UpdatePhase.OnTrial && !_replies.HasAnsweredUpdate;
        _selfOrder.Repeat(_uplink.Connection.IsUnconfirmed ? SelfOrder.Confirm : imageNeedsOrder ? SelfOrder.UpdateState : null);
    }

    /// <summary>Call last in a step, so that the loader takes an image for hung if its steps throw before their end.</summary>
    public void NoteWholeStep(StepTime now)
    {
        if (_updater == null)
        {
            return;
        }

        long startMs = _stalls.NowMs;
        if (_updater.Tend(HasReadSensors(_sensors.Sensing), _uplink.Connection.IsProven, _replies.HasAnsweredUpdate, now.IsQuiet))
        {
            _health.Request();
            now.WakeAt(now.Ms);
        }

        // The loader writes to the flash by itself.
        _stalls.SinceFlashWork(startMs);
        if (_updater.Phase == UpdatePhase.WantsRestart)
        {
            RebootReason = RebootReason.Update;
            _commands.RebootSoon(now);
        }
    }

    /// <summary>Returns whether the exception has ended an image's trial.</summary>
    public bool NoteException()
    {
        _updater?.NoteException(endsProgram: false);
        return _updater != null && _updater.Phase == UpdatePhase.WantsRestart;
    }

    /// <summary>Tells the loader that the gateway is about to reboot for a fault of its own.</summary>
    public void NoteCrash() => _updater?.NoteException(endsProgram: true);

    /// <summary>
    /// Whether one of the home's own sensors has been heard by radio and one by wire, as far as it has both. A door can stay
    /// shut for weeks, so beside radio sensors only a wired motion sensor is waited for.
    /// </summary>
    private static bool HasReadSensors(Sensing sensing)
    {
        SensorSettings[] sensors = sensing.Settings.Sensors;
        bool hasRadio = false, hasWiredMotion = false, heardRadio = false, heardWire = false;
        for (int i = 0; i < sensors.Length; i++)
        {
            bool isWired = sensors[i].Pin >= 0;
            bool isHeard = sensing.Watch.HeardMs(i) != Millis.LongAgo;
            hasRadio |= !isWired && sensors[i].Address != Address.None && sensing.Settings.HasReceiver;
            hasWiredMotion |= isWired && sensors[i].Kind == SensorSettings.Motion;
            heardRadio |= !isWired && isHeard;
            heardWire |= isWired && isHeard;
        }

        bool needsWire = hasWiredMotion || (!hasRadio && sensing.Settings.WiredCount > 0);
        return (heardRadio || !hasRadio) && (heardWire || !needsWire);
    }

    private void TakeMessage(StepTime now)
    {
        // Each command writes to flash, so they wait while a walk is under way.
        InboundMessage? message = _uplink.Connection.IsOpen && now.IsQuiet && _replies.HasRoom ? _link.TakeMessage() : null;
        if (message == null)
        {
            return;
        }

        // An empty payload only clears a retained message.
        now.WakeAt(now.Ms);
        if (message.IsTooLarge)
        {
            _replies.Refuse(-1, "a message on " + message.Topic + " is too large for this gateway");
        }
        else if (message.Payload.Length > 0 && message.Topic == _uplink.Topics.Command)
        {
            _commands.Take(message.Payload, now);
        }
        else if (message.Payload.Length > 0 && message.Topic == _uplink.Topics.Config)
        {
            // It may be a piece of an image, which the loader writes to the flash by itself.
            long startMs = _stalls.NowMs;
            _orders.Take(message.Payload, now);
            _stalls.SinceFlashWork(startMs);
        }
    }
}
