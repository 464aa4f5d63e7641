using GatewayFirmware.Ports;
using GatewayFirmware.Time;

namespace GatewayFirmware.Health;

/// <summary>Chooses the LED's pattern: steady when all is well, and a number of blinks for the first thing that is not.</summary>
internal sealed class StatusLight(IStatusLed led, WallClock clock)
{
    public const int Dark = 0;
    public const int AllWell = 0xFFFF;
    public const int NoNetwork = 0x0003;
    public const int NoBroker = 0x0033;
    public const int NoReceiver = 0x0333;
    public const int Walk = 0xAAAA;

    private const int WalkMs = 2 * Millis.Second;

    private int _shown = -1;
    private long _lastWalkMs = Millis.LongAgo;
    private long _flickerEndMs = Millis.LongAgo;

    public void Update(int condition, long lastWalkMs, int[]? offMinutes, StepTime now)
    {
        if (lastWalkMs != _lastWalkMs)
        {
            _lastWalkMs = lastWalkMs;
            _flickerEndMs = now.Ms + WalkMs;
        }

        int pattern = offMinutes != null && IsNight(offMinutes[0], offMinutes[1], now.Ms) ? Dark
            : now.Reached(_flickerEndMs) ? condition
            : Walk;
        if (pattern != _shown)
        {
            _shown = pattern;
            led.Show(pattern);
        }
    }

    private bool IsNight(int fromMinute, int untilMinute, long nowMs)
    {
        if (fromMinute == untilMinute || !clock.IsSet)
        {
            return fromMinute == untilMinute;
        }

        int minute = (int)((nowMs + clock.OffsetMs) % Millis.Day) / Millis.Minute;
        return fromMinute < untilMinute ? minute >= fromMinute && minute < untilMinute : minute >= fromMinute || minute < untilMinute;
    }
}
