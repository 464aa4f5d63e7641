using GatewayFirmware.Gait;
using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Sensors;
using GatewayFirmware.Settings;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Health;

/// <summary>Writes the <c>health</c> message. It only reads the other stages.</summary>
internal sealed class HealthReport(
    HomeTopics topics, GatewayState state, FlashJournal journal, GuardedFlash flash, WallClock clock, Connection connection,
    Supervisor supervisor, Diagnosis diagnosis, SensorStage sensors, IUpdater? updater)
{
    /// <summary>The longest alert, with its sensor's id escaped, and the closing brackets.</summary>
    private const int MaxAlertBytes = 128;

    public void Write(Message message, long nowMs)
    {
        Sensing sensing = sensors.Sensing;
        SensingCounters counters = sensors.Counters;
        GatewaySettings settings = sensing.Settings;
        message.Begin(topics.Health, retain: true)
            .Text("epoch", journal.Epoch)
            .NumberOrNull("t", clock.IsSet ? nowMs + clock.OffsetMs : -1)
            .Text("version", FirmwareVersion.Text)
            .Number("boot", state.Boots)
            .Number("uptimeS", AgeS(supervisor.BootMs, nowMs))
            .Text("reset", supervisor.ResetCause)
            .NumberOrNull("freeBytes", supervisor.FreeBytes)
            .NumberOrNull("nativeFreeBytes", supervisor.NativeFreeBytes)
            .Number("faults", supervisor.Faults)
            .Key("settings").Hex(settings.Checksum)
            .Key("line");
        _ = settings.Line == null ? message.Literal("null") : message.Hex(settings.LineChecksum);
        WriteClock(message, nowMs);
        message.Key("link").Open('{').Number("connects", connection.Count).Key("lastFault").TextOrNull(connection.LastFaultName).Close('}');
        message.Key("freezes").Open('{')
            .Number("resets", state.Words[StateWord.FreezeResets]).Number("deafS", state.Words[StateWord.DeafS]).Close('}');
        WriteProgress(message.Key("walks"), state.Walks)
            .Number("waiting", journal.WaitingWalks).Number("unstored", state.Words[StateWord.UnstoredWalks])
            .Number("partial", counters.Walks.Partial).Number("outOfRange", counters.Walks.OutOfRange);
        int lastMmS = state.Words[StateWord.LastSpeedMmS];
        message.NumberOrNull("lastMmS", lastMmS > 0 ? lastMmS : -1);
        if (sensing.Line != null)
        {
            WriteDirection(message.Key("forward"), sensing.Line.Shapes.Forward);
            WriteDirection(message.Key("return"), sensing.Line.Shapes.Return);
        }

        message.Close('}');
        int copies = sensing.Meter == null ? 0 : sensing.Meter.Bursts.Copies;
        WriteProgress(message.Key("events"), state.Events).Close('}');
        if (journal.Former != null)
        {
            WriteProgress(message.Key("former"), journal.Former.Log.Progress)
                .Text("epoch", journal.Former.Epoch).Number("from", journal.FormerFromSeq).Close('}');
        }

        message.Key("flash").Open('{')
            .Number("usedBytes", journal.UsedBytes).Number("damaged", journal.Damaged).Number("errors", flash.Errors).Close('}');
        message.Key("radio").Open('{')
            .Number("frames", counters.Radio.Frames).Number("rejected", counters.Radio.Rejected).Number("unknown", counters.Radio.Unknown)
            .NumberOrNull("ageS", AgeS(counters.Radio.LastFrameMs, nowMs)).NumberOrNull("copies", copies > 0 ? copies : -1).Close('}');
        if (updater != null)
        {
            message.Key("update").Literal(updater.State);
        }

        diagnosis.Refresh(sensing, nowMs);
        WriteSensors(message, sensing, nowMs);
        WriteAlerts(message, settings);
        message.Close('}');
    }

    private static long AgeS(long thenMs, long nowMs) =>
        thenMs == Millis.LongAgo ? -1 : thenMs > nowMs ? 0 : (nowMs - thenMs) / Millis.Second;

    private static Message WriteProgress(Message message, LogProgress progress) => message.Open('{')
        .Number("next", progress.Next).Number("backlog", progress.Next - progress.Unsent).Number("lost", progress.Lost);

    private static void WriteDirection(Message message, LineDirection way) =>
        message.Open('{').Number("n", way.Walks).Number("meanMmS", way.MeanMmS).Number("sdMmS", way.SdMmS).Close('}');

    private static Message WriteId(Message message, GatewaySettings settings, int sensor) =>
        message.Text(settings.Text, settings.Sensors[sensor].IdStart, settings.Sensors[sensor].IdLength);

    private static void WriteSensors(Message message, Sensing sensing, long nowMs)
    {
        message.Key("sensors").Open('{');
        for (int i = 0; i < sensing.Settings.Sensors.Length; i++)
        {
            SensorSettings sensor = sensing.Settings.Sensors[i];
            message.Key(sensing.Settings.Text, sensor.IdStart, sensor.IdLength).NumberOrNull(AgeS(sensing.Watch.HeardMs(i), nowMs));
        }

        message.Close('}');
        WiredSensor?[] wired = sensing.Wired.All;
        if (wired.Length > 0)
        {
            message.Key("pinsOn").Open('[');
            for (int i = 0; i < wired.Length; i++)
            {
                if (wired[i] is { IsActive: true })
                {
                    message.Number(sensing.Settings.Sensors[i].Pin);
                }
            }

            message.Close(']');
        }
    }

    private void WriteClock(Message message, long nowMs)
    {
        long stepAgeS = clock.IsSet ? AgeS(clock.LastStepMs, nowMs) : -1;
        message.Key("clock").Open('{')
            .Text("state", !clock.IsSet ? "unset" : clock.IsStale(nowMs) ? "stale" : "synced")
            .NumberOrNull("stepAgeS", stepAgeS)
            .NumberOrNull("maxDriftMs", clock.IsSet ? stepAgeS * WallClock.MaxDriftPpm / 1000 : -1)
            .Close('}');
    }

    private void WriteAlerts(Message message, GatewaySettings settings)
    {
        Alerts alerts = diagnosis.Alerts;
        message.Key("alerts").Open('[');
        for (int i = 0; i < alerts.Count && message.Length + MaxAlertBytes <= Message.Capacity; i++)
        {
            message.Open('{').Text("name", alerts.NameOf(i));
            if (alerts.SensorOf(i) != Alerts.NoSensor)
            {
                WriteId(message.Key("sensor"), settings, alerts.SensorOf(i));
            }

            message.Close('}');
        }

        message.Close(']');
    }
}
