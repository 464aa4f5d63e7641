using GatewayFirmware.Esp32;
using nanoFramework.Hardware.Esp32;

namespace GatewayFirmware.SelfTest;

/// <summary>Counts from its creation, on the microsecond clock that the gateway times walks with.</summary>
internal sealed class Stopwatch
{
    private readonly long _startUs = Signed.Of(HighResTimer.GetCurrent());

    public int Ms => (int)((Signed.Of(HighResTimer.GetCurrent()) - _startUs) / 1000);
}
