using System.Security.Cryptography;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>One boot of the virtual board. A reboot only raises a flag; the host then makes a new gateway.</summary>
internal sealed class DesktopMachine(string resetCause) : IMachine, IStatusLed
{
    private volatile bool _rebootAsked;

    public string ResetCause => resetCause;

    public int FreeBytes => -1;

    public int NativeFreeBytes => -1;

    public bool RebootAsked => _rebootAsked;

    public int NextRandom() => BitConverter.ToInt32(RandomNumberGenerator.GetBytes(sizeof(int)));

    public void Reboot() => _rebootAsked = true;

    /// <summary>A computer has no LED; the host says the same in words.</summary>
    public void Show(int pattern)
    {
    }
}
