using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;
using GatewayFirmware.Sensors;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Health;

/// <summary>Decides which alerts are raised.</summary>
internal sealed class Diagnosis(
    RadioCounters radio, WallClock clock, JournalStage journal, CurrentSettings settings, IUpdater? updater, long bootMs)
{
    /// <summary>Longer than a night's sleep.</summary>
    private const int SilentMs = 12 * Millis.Hour;

    // In one minute. A walk's collisions spoil about a dozen frames, and the band can carry about 540.
    private const int JammedRejects = 120;
    private const int JammedFrames = 400;

    private const int JamAlertMs = 10 * Millis.Minute;
    private const int ClockGraceMs = 10 * Millis.Minute;
    private const long LossAlertMs = 7 * Millis.Day;

    public readonly Alerts Alerts = new();

    private long _minuteEndMs = bootMs + Millis.Minute;
    private long _framesBefore;
    private long _rejectedBefore;
    private long _jammedMs = Millis.LongAgo;
    private bool _wasSilent;

    public bool ReceiverIsSilent(long nowMs) => settings.Value.HasReceiver && nowMs - radio.LastFrameMs > SilentMs;

    /// <summary>Looks again once a minute, and when a sensor has news. Returns whether the alerts have changed.</summary>
    public bool Update(Sensing sensing, StepTime now)
    {
        if (now.Reached(_minuteEndMs))
        {
            EndMinute(sensing, now);
        }
        else if (!sensing.Watch.MayHaveNews && !(_wasSilent && !ReceiverIsSilent(now.Ms)))
        {
            return false;
        }

        Refresh(sensing, now.Ms);
        return Alerts.HasChanged;
    }

    public void Refresh(Sensing sensing, long nowMs)
    {
        SensorWatch watch = sensing.Watch;
        SensorSettings[] sensors = sensing.Settings.Sensors;
        watch.MayHaveNews = false;
        _wasSilent = ReceiverIsSilent(nowMs) && nowMs - bootMs > SilentMs;
        Alerts.Clear();
        if (journal.IsWithdrawn)
        {
            // Sensors that are ignored would all seem to have failed.
            Alerts.AddIf(true, AlertKind.RecordingStopped);
            Alerts.AddIf(nowMs - journal.Flash.LastErrorMs < Millis.Hour, AlertKind.FlashFailing);
            return;
        }

        Alerts.AddIf(_wasSilent, AlertKind.ReceiverSilent);
        if (nowMs - bootMs > SilentMs)
        {
            Alerts.AddIf(nowMs - radio.LastFrameMs <= SilentMs && nowMs - radio.LastOwnMs > SilentMs, AlertKind.SensorsUnheard);
            Alerts.AddIf(!settings.Value.HasReceiver && nowMs - journal.Recorder.LastFiringMs > SilentMs, AlertKind.PinsSilent);
        }

        Alerts.AddIf(nowMs - _jammedMs < JamAlertMs, AlertKind.BandJammed);
        Alerts.AddIf(!clock.IsSet && nowMs - bootMs > ClockGraceMs, AlertKind.ClockUnset);
        Alerts.AddIf(nowMs - journal.Records.LastLossMs < LossAlertMs, AlertKind.RecordsLost);
        Alerts.AddIf(nowMs - journal.Flash.LastErrorMs < Millis.Hour, AlertKind.FlashFailing);
        Alerts.AddIf(sensing.Settings.Load > settings.MaxSensors, AlertKind.TooManySensors);
        Alerts.AddIf(settings.RolledBack, AlertKind.ConfigRolledBack);
        Alerts.AddIf(updater != null && updater.Phase == UpdatePhase.RolledBack, AlertKind.UpdateRolledBack);
        AddA1(watch, sensors, nowMs);
        Alerts.AddIf(watch.RepeatsAreDropped, AlertKind.RepeatsDropped);
        bool lineChatters = false;
        for (int i = 0; i < sensors.Length; i++)
        {
            // A sensor that chatters is blind most of the time and jams the others, so it gets the one alert that names the cause.
            WiredSensor? wired = sensing.Settings.WiredCount > 0 ? sensing.Wired.All[i] : null;
            bool chatters = watch.Chatter.Chatters(i, nowMs) || (wired != null && wired.IsNoisy);
            lineChatters |= sensors[i].Place >= 0 && watch.Chatter.IsRestless(i);
            bool isStuck = wired != null && wired.IsStuck(nowMs);
            Alerts.AddIf(
                chatters || isStuck || watch.KeepsMissingWalks(i) || (wired != null && wired.IsUnheard),
                chatters ? AlertKind.SensorChattering
                    : isStuck ? AlertKind.SensorStuck
                    : wired != null ? AlertKind.SensorUnplugged
                    : AlertKind.LineSensorMissing,
                i);
            Alerts.AddIf(watch.HasLowBattery(i), AlertKind.LowBattery, i);
        }

        if (sensing.Line != null && sensing.Meter != null)
        {
            int movedPlace = sensing.Line.Shapes.MovedPlace;
            Alerts.AddIf(movedPlace >= 0, AlertKind.SensorMoved, sensing.Settings.Line![Integers.Max(movedPlace, 0)]);
            Alerts.AddIf(sensing.Line.Shapes.IsMismatched, AlertKind.SpacingMismatch);
            Alerts.AddIf(sensing.Meter.Jammed.IsHigh && !lineChatters, AlertKind.BurstsCollide);
            Alerts.AddIf(sensing.Meter.LeftOut.IsHigh, AlertKind.WalksLeftOut);
        }
    }

    private void EndMinute(Sensing sensing, StepTime now)
    {
        foreach (WiredSensor? wired in sensing.Wired.All)
        {
            wired?.EndMinute(isHomeInUse: now.Ms - sensing.Watch.Chatter.InUseMs < Millis.Hour);
        }

        if (radio.Rejected - _rejectedBefore >= JammedRejects || radio.Frames - _framesBefore >= JammedFrames)
        {
            _jammedMs = now.Ms;
        }

        _rejectedBefore = radio.Rejected;
        _framesBefore = radio.Frames;
        _minuteEndMs = now.Ms + Millis.Minute;
        now.WakeAt(_minuteEndMs);
    }

    /// <summary>Names the sensor where only one can be meant. A room may go unvisited, so a line sensor that misses walks comes first.</summary>
    private void AddA1(SensorWatch watch, SensorSettings[] sensors, long nowMs)
    {
        int suspects = 0;
        int lineSuspects = 0;
        int suspect = Alerts.NoSensor;
        for (int i = 0; i < sensors.Length; i++)
        {
            if (watch.MayBeOnA1(i, nowMs))
            {
                suspects++;
                lineSuspects += watch.KeepsMissingWalks(i) ? 1 : 0;
                suspect = lineSuspects == 0 || watch.KeepsMissingWalks(i) ? i : suspect;
            }
        }

        Alerts.AddIf(suspects > 0, AlertKind.AddressA1, suspects == 1 || lineSuspects == 1 ? suspect : Alerts.NoSensor);
    }
}
