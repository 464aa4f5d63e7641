using GatewayFirmware.Time;

namespace GatewayFirmware.Radio;

/// <summary>Merges the repeats of each address into one burst. One clean copy is enough.</summary>
internal sealed class BurstMerger : IFrameSink
{
    /// <summary>The same frame within this time of its last copy is a repeat. Sensors are dead for 6 s or more after firing.</summary>
    private const int RepeatMs = 1500;

    /// <summary>Clear air on both sides that proves a burst whole: two nine-copy bursts can hide each other for this long.</summary>
    private const int UndisturbedMs = 2000;

    /// <summary>The bursts that are kept. A line's jam one another for long, while room sensors seldom overlap.</summary>
    public const int ForLine = 12;

    public const int ForRooms = 4;

    private readonly AddressBook _addresses;
    private readonly BurstShapes _shapes;
    private readonly IBurstSink _sink;

    /// <summary>The latest bursts, as a ring. The newest <see cref="_open"/> of them are not yet passed on.</summary>
    private readonly Burst[] _ring;

    private int _newest;
    private int _open;
    private long _lastFrameMs = Millis.LongAgo;

    public BurstMerger(AddressBook addresses, int sensorCount, IBurstSink sink, int capacity = ForLine)
    {
        _ring = new Burst[capacity];
        _addresses = addresses;
        _shapes = new BurstShapes(sensorCount);
        _sink = sink;
        for (int i = 0; i < capacity; i++)
        {
            _ring[i] = new Burst { Sensor = -1, LastMs = Millis.LongAgo };
        }
    }

    public bool IsIdle => _open == 0;

    /// <summary>The burst that began last, which may still be open.</summary>
    public Burst Newest => _ring[_newest];

    private Burst Oldest => _ring[(_newest + _ring.Length + 1 - _open) % _ring.Length];

    /// <summary>The time before which every burst has been passed on.</summary>
    public long SettledMs(long nowMs) => _open == 0 ? nowMs : Oldest.FirstMs;

    /// <summary>Whether a known sensor's burst lacks copies, and how many it had cannot be told.</summary>
    public bool IsOfUnknownLength(Burst burst) => burst.Span < burst.Sent && _shapes.Varies(burst.Sensor);

    public void OnFrame(int frame, long atMs, bool late)
    {
        if (!Frame.IsFromSensor(frame))
        {
            _ring[_newest].FollowsSilence &= atMs - _lastFrameMs >= UndisturbedMs;
            _lastFrameMs = atMs;
            return;
        }

        Burst? burst = atMs - _lastFrameMs > RepeatMs ? null : LatestFrom(Frame.AddressOf(frame));
        if (burst != null && burst.Frame == frame && atMs - burst.LastMs <= RepeatMs)
        {
            AddCopy(burst, atMs, late);
        }
        else
        {
            Begin(frame, atMs, late);
        }

        _lastFrameMs = atMs;
    }

    public void Tick(StepTime now)
    {
        while (_open > 0 && now.Reached(EndMs(Oldest)))
        {
            CloseOldest();
        }
    }

    public void CloseAll()
    {
        while (_open > 0)
        {
            CloseOldest();
        }
    }

    private static void AddCopy(Burst burst, long atMs, bool late)
    {
        // A stuck transmitter makes one endless burst; its counts stop growing.
        if (burst.Span <= BurstShapes.MaxCopies)
        {
            // Copies count as lost only if the time since the last copy and the time since the first both say so.
            int periods = (((int)(atMs - burst.LastMs) * 1000) + (burst.PeriodUs / 2)) / burst.PeriodUs;
            if (periods > 1)
            {
                int sinceFirst = (((int)(atMs - burst.FirstMs) * 1000) + (burst.PeriodUs / 2)) / burst.PeriodUs;
                periods = Integers.Min(periods, sinceFirst + 1 - burst.Span);
            }

            burst.Span += periods > 1 ? periods : 1;
            burst.Heard++;
        }

        burst.LastMs = atMs;
        burst.AnyIsLate |= late;
    }

    /// <summary>
    /// When no further copy is to be expected: the usual count is up, and two more in a row have failed to come.
    /// A burst that lacks copies waits two periods longer, so that whatever jammed its end is heard first.
    /// </summary>
    private static long EndMs(Burst burst)
    {
        long byCountMs = burst.FirstMs + ((burst.Sent + (burst.Span < burst.Sent ? 2 : 0)) * burst.PeriodUs / 1000);
        long bySilenceMs = burst.LastMs + (burst.PeriodUs / 400);
        return burst.Span > BurstShapes.MaxCopies || byCountMs > bySilenceMs ? byCountMs : bySilenceMs;
    }

    private Burst? LatestFrom(int address)
    {
        for (int back = 0; back < _ring.Length; back++)
        {
            Burst burst = _ring[(_newest + _ring.Length - back) % _ring.Length];
            if (Frame.AddressOf(burst.Frame) == address)
            {
                return burst;
            }
        }

        return null;
    }

    private void Begin(int frame, long atMs, bool late)
    {
        if (_open == _ring.Length)
        {
            CloseOldest();
        }

        Burst previous = _ring[_newest];
        if (previous.Sensor >= 0 && previous.FollowsSilence && atMs - previous.LastMs >= UndisturbedMs)
        {
            _shapes.Learn(previous, undisturbed: true);
        }

        _newest = (_newest + 1) % _ring.Length;
        _open++;
        Burst burst = _ring[_newest];
        burst.Frame = frame;
        burst.Sensor = _addresses.SensorAt(Frame.AddressOf(frame));
        burst.FirstMs = atMs;
        burst.LastMs = atMs;
        burst.Heard = 1;
        burst.Span = 1;
        burst.Sent = _shapes.CopiesOf(burst.Sensor);
        burst.PeriodUs = _shapes.PeriodUsOf(burst.Sensor);
        burst.FirstIsLate = late;
        burst.AnyIsLate = late;
        burst.FollowsSilence = atMs - _lastFrameMs >= UndisturbedMs;
    }

    private void CloseOldest()
    {
        Burst burst = Oldest;
        _open--;
        if (burst.Sensor >= 0)
        {
            _shapes.Learn(burst, undisturbed: false);
            burst.Sent = _shapes.CopiesOf(burst.Sensor);
        }

        _sink.OnBurst(burst);
    }
}
