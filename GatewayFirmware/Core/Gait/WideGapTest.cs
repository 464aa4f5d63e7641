using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>
/// Tells a middle gap that is wider than the tape says from one in which every walk stops. A wide gap is too long by the same
/// distance at any pace; a stop adds the same time, or varies. Only sensors with little noise can show the difference.
/// </summary>
internal sealed class WideGapTest
{
    private const int MemoryWalks = 96;

    /// <summary>About twice the log of the odds asked for.</summary>
    private const int Evidence = 14;

    /// <summary>The excess must be this many times its change from walk to walk, which no stop of varying length is.</summary>
    private const int Steadiness = 6;

    /// <summary>One wild walk counts for no more than this.</summary>
    private const int MostChangeMm = 150;

    private const int RoundingMm2 = 25;

    private int _walks;
    private int _lastExcessMm;
    private int _lastDurationMs;

    // The mean square by which each explanation, going by the walk before, missed the next.
    private int _asDistanceMm2;
    private int _asTimeMm2;

    /// <summary>Takes a walk whose middle gap was too long by that much, and returns whether the gap has proved wide.</summary>
    public bool ProvesWide(int excessMm, int durationMs)
    {
        if (_walks > 0)
        {
            _asDistanceMm2 += (Square(excessMm - _lastExcessMm) - _asDistanceMm2) / _walks;
            _asTimeMm2 += (Square(excessMm - (_lastExcessMm * _lastDurationMs / durationMs)) - _asTimeMm2) / _walks;
        }

        _walks = Integers.Min(_walks + 1, MemoryWalks);
        _lastExcessMm = excessMm;
        _lastDurationMs = durationMs;
        return _walks > Evidence && _asTimeMm2 * _walks > (_asDistanceMm2 + RoundingMm2) * (_walks + Evidence)
            && _asDistanceMm2 * Steadiness * Steadiness < excessMm * excessMm;
    }

    public void Save(HalfWordCursor cursor)
    {
        cursor.Write(_walks);
        cursor.Write(_lastExcessMm);
        cursor.Write(_lastDurationMs);
        cursor.Write(_asDistanceMm2);
        cursor.Write(_asTimeMm2);
    }

    public void Load(HalfWordCursor cursor)
    {
        _walks = cursor.Read();
        _lastExcessMm = cursor.Read();
        _lastDurationMs = cursor.Read();
        _asDistanceMm2 = cursor.Read();
        _asTimeMm2 = cursor.Read();
    }

    private static int Square(int changeMm)
    {
        changeMm = Integers.Min(Integers.Abs(changeMm), MostChangeMm);
        return changeMm * changeMm;
    }
}
