namespace GatewayFirmware.Radio;

/// <summary>
/// Learns how many copies each sensor sends, and how far apart, because nobody has published that for the MS16A.
/// A sensor that has taught nothing yet is taken to be like the others in the home.
/// </summary>
internal sealed class BurstShapes
{
    public const int UsualPeriodUs = 110_600;
    public const int MaxCopies = 16;

    private const int UsualCopies = 5;
    private const int MinPeriodUs = 85_000;
    private const int MaxPeriodUs = 130_000;
    private const int MaxVotes = 6;

    /// <summary>Of a sensor's last 16 undisturbed bursts. Losing one copy in ten makes about three odd.</summary>
    private const int OddBurstsToVary = 7;

    private readonly byte[] _copies;
    private readonly byte[] _votes;
    private readonly int[] _periodUs;

    /// <summary>A bit for each of a sensor's latest undisturbed bursts, set where it was not of the length believed.</summary>
    private readonly int[] _oddBursts;

    /// <summary>The index that stands for all sensors together.</summary>
    private readonly int _home;

    private bool _hearsOff;

    public BurstShapes(int sensorCount)
    {
        _home = sensorCount;
        _copies = new byte[sensorCount + 1];
        _votes = new byte[sensorCount + 1];
        _periodUs = new int[sensorCount + 1];
        _oddBursts = new int[sensorCount];
        _copies[_home] = UsualCopies;
    }

    public int CopiesOf(int sensor) => _copies[sensor >= 0 && _votes[sensor] > 0 ? sensor : _home];

    public int PeriodUsOf(int sensor) =>
        sensor >= 0 && _periodUs[sensor] != 0 ? _periodUs[sensor] : _periodUs[_home] != 0 ? _periodUs[_home] : UsualPeriodUs;

    /// <summary>Its bursts differ in length even in clear air, so their ends do not date their starts.</summary>
    public bool Varies(int sensor) => Integers.BitCount(_oddBursts[sensor]) >= OddBurstsToVary;

    /// <param name="burst">A burst of a known sensor.</param>
    /// <param name="undisturbed">No other burst was near. A disturbed one can only show that there are more copies than believed.</param>
    public void Learn(Burst burst, bool undisturbed)
    {
        if (burst.AnyIsLate || burst.Span > MaxCopies)
        {
            return;
        }

        // A stump is what two bursts that began together leave. It only looks undisturbed.
        if (undisturbed && 2 * burst.Span > CopiesOf(burst.Sensor))
        {
            _oddBursts[burst.Sensor] = ((_oddBursts[burst.Sensor] << 1) & 0xFFFF) | (burst.Span == CopiesOf(burst.Sensor) ? 0 : 1);
        }

        // A hole may be a late time stamp and no lost copy. Learning from it would lengthen the burst and shorten the period.
        if (burst.Heard < burst.Span)
        {
            return;
        }

        // Where OFF bursts teach the count, longer ON bursts must not fight them: the line checks its own.
        int kind = Frame.KindOf(burst.Frame);
        _hearsOff |= undisturbed && kind == FrameKind.Off;
        if (undisturbed || (burst.Span > CopiesOf(burst.Sensor) && !(_hearsOff && kind == FrameKind.On)))
        {
            Vote(burst.Sensor, burst.Span);
            if (Frame.AddressOf(burst.Frame) < Address.FirstSecurity)
            {
                Vote(_home, burst.Span);
            }
        }

        // A collision removes copies but moves none, so a disturbed burst too shows the period.
        int periodUs = burst.Span < 3 ? 0 : (int)(burst.LastMs - burst.FirstMs) * 1000 / (burst.Span - 1);
        if (periodUs >= MinPeriodUs && periodUs <= MaxPeriodUs)
        {
            Average(burst.Sensor, periodUs);
            Average(_home, periodUs);
        }
    }

    /// <summary>A majority vote in which longer bursts weigh more: loss shortens a burst, and nothing lengthens it.</summary>
    private void Vote(int index, int copies)
    {
        int votes = _votes[index] + (copies == _copies[index] ? 1 : copies > _copies[index] ? -3 : -1);
        if (votes <= 0)
        {
            _copies[index] = (byte)copies;
            votes = 1;
        }

        _votes[index] = (byte)(votes > MaxVotes ? MaxVotes : votes);
    }

    private void Average(int index, int periodUs) =>
        _periodUs[index] += _periodUs[index] == 0 ? periodUs : (periodUs - _periodUs[index]) / 8;
}
