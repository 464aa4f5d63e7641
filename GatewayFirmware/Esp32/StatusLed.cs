using System.Device.Gpio;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>The watch thread drives it, since a timer would keep a thread of its own in the heap.</summary>
internal sealed class StatusLed(int pin) : IStatusLed
{
    public const int StepMs = 125;

    private const int Steps = 16;

    private readonly GpioPin _pin = new GpioController().OpenPin(pin, PinMode.Output);
    private int _pattern;
    private int _step;

    public void Show(int pattern)
    {
        _pattern = pattern;
        _step = 0;
    }

    public void Advance()
    {
        _pin.Write(((_pattern >> _step) & 1) != 0 ? PinValue.High : PinValue.Low);
        _step = (_step + 1) % Steps;
    }
}
