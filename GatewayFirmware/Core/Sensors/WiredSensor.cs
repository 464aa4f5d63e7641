using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>Turns one pin's edges into firings, and notices the pin's faults.</summary>
internal sealed class WiredSensor(SensorSettings settings, int index, WiredSensors owner)
{
    /// <summary>A PIR's output means nothing for this long after it has got power.</summary>
    public const int WarmUpMs = Millis.Minute;

    /// <summary>A level must last this long. That takes out a switch's bounce, and spikes that a cable picks up.</summary>
    private const int SettleMs = 30;

    /// <summary>A slow walker leaves a sensor's view up to five seconds after entering it, and that gives pulses too.</summary>
    private const int ArrivalMs = 6000;

    /// <summary>Pulses that go on give a firing this often, much as an X10 sensor does, so that a busy room shows as busy.</summary>
    private const int RepeatMs = 10_000;

    /// <summary>Spikes that a minute halves. A door's bounce gives a few, and a loose wire thousands.</summary>
    private const int NoisySpikes = 200;

    /// <summary>It sees motion, or it is open.</summary>
    public bool IsActive;

    private bool _isAfterLoss;

    /// <summary>When the level began to differ from <see cref="IsActive"/>, or Never.</summary>
    private long _changedMs = Millis.Never;

    private long _roseMs = Millis.LongAgo;
    private long _fellMs = Millis.LongAgo;
    private long _firedMs;
    private int _spikes;

    /// <summary>Minutes since its last edge in which the home was in use: there was a sign of somebody within the hour.</summary>
    private int _minutesUnheard;

    /// <summary>Settles what is due by that time, and then takes the edge if it is this pin's. Returns when to call again.</summary>
    public long Take(int edge, long atMs)
    {
        if (atMs - _changedMs >= SettleMs)
        {
            Change(_changedMs);
        }

        if (edge >> Edge.PinShift == settings.Pin)
        {
            bool active = (edge & Edge.High) != settings.IdleLevel;
            if ((edge & Edge.Found) != 0)
            {
                IsActive = active;
                _roseMs = active ? atMs : _roseMs;
            }

            _spikes += _changedMs == Millis.Never ? 0 : 1;
            _changedMs = active == IsActive ? Millis.Never : atMs;
            _isAfterLoss = (edge & Edge.AfterLoss) != 0;
        }

        return _changedMs + SettleMs;
    }

    public void EndMinute(bool isHomeInUse)
    {
        _spikes /= 2;
        _minutesUnheard += isHomeInUse ? 1 : 0;
    }

    public bool IsNoisy => _spikes >= NoisySpikes;

    /// <summary>A broken wire leaves a PIR's pin idle, which only the rest of the home can show to be wrong.</summary>
    public bool IsUnheard => settings.Kind == SensorSettings.Motion && _minutesUnheard >= (settings.Place >= 0 ? 1000 : 3000);

    /// <summary>
    /// A cook can keep a part with a long hold on for an hour or two. A broken wire leaves a door open, but an inner door may be open for weeks.
    /// </summary>
    public bool IsStuck(long nowMs) => IsActive && settings.Kind != SensorSettings.Contact && nowMs - _roseMs
        > (settings.Place >= 0 ? 2 * Millis.Minute : settings.Kind == SensorSettings.Motion ? 3 * Millis.Hour : 24 * Millis.Hour);

    private void Change(long atMs)
    {
        _changedMs = Millis.Never;
        IsActive = !IsActive;
        _minutesUnheard = 0;

        // A sensor that has been on for longer than it has since been off has not seen somebody arrive. It may be wired inverted.
        bool isArrival = atMs - _roseMs > ArrivalMs && atMs - _fellMs > _fellMs - _roseMs;
        bool isMotion = settings.Kind == SensorSettings.Motion;
        if (!isMotion || (IsActive && atMs >= owner.WarmMs && (isArrival || atMs - _firedMs > RepeatMs)))
        {
            _firedMs = atMs;
            owner.Sink.OnPinFiring(index, IsActive, atMs, !isArrival || _isAfterLoss);
        }

        if (IsActive)
        {
            _roseMs = atMs;
        }
        else
        {
            _fellMs = atMs;
        }
    }
}
