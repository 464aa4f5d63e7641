using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

/// <summary>One tag's samples around each walk: the paper's R(t-3Δ) to R(t+3Δ). All its other samples are let go.</summary>
internal sealed class SampleWindows
{
    public const int Samples = 7;
    public const int Middle = 3;
    public const int StepMs = 4000;

    private const int ReachMs = (Middle * StepMs) + (StepMs / 2);

    private readonly int _stations;
    private readonly float[] _rssi;
    private readonly short[] _offByMs;

    private SampleWindows(int walks, int stations)
    {
        _stations = stations;
        _rssi = new float[walks * Samples * stations];
        _offByMs = new short[walks * Samples];
        Array.Fill(_offByMs, short.MaxValue);
    }

    /// <summary>The sample nearest to its time; empty where there was none within half a step.</summary>
    public ReadOnlySpan<float> this[int walk, int sample] =>
        _offByMs[(walk * Samples) + sample] == short.MaxValue ? [] : _rssi.AsSpan(((walk * Samples) + sample) * _stations, _stations);

    /// <param name="walksUtcMs">In time order.</param>
    /// <param name="samples">In any order.</param>
    /// <returns>The windows of each tag, in the order of their names.</returns>
    public static SortedDictionary<string, SampleWindows> Collect(long[] walksUtcMs, IEnumerable<TagSample> samples)
    {
        SortedDictionary<string, SampleWindows> tags = new(StringComparer.OrdinalIgnoreCase);
        foreach (TagSample sample in samples)
        {
            if (!tags.TryGetValue(sample.Tag, out SampleWindows? windows))
            {
                tags[sample.Tag] = windows = new SampleWindows(walksUtcMs.Length, sample.Rssi.Length);
            }

            int found = Array.BinarySearch(walksUtcMs, sample.UtcMs - ReachMs);
            int first = found >= 0 ? found : ~found;
            for (int walk = first; walk < walksUtcMs.Length && walksUtcMs[walk] <= sample.UtcMs + ReachMs; walk++)
            {
                windows.Offer(walk, sample.UtcMs - walksUtcMs[walk] + ReachMs, sample.Rssi);
            }
        }

        return tags;
    }

    private void Offer(int walk, long intoWindowMs, float[] rssi)
    {
        int sample = (int)(intoWindowMs / StepMs);
        int place = (walk * Samples) + sample;
        short offByMs = (short)Math.Abs((intoWindowMs % StepMs) - (StepMs / 2));
        if (sample < Samples && offByMs < _offByMs[place])
        {
            _offByMs[place] = offByMs;
            rssi.CopyTo(_rssi, place * _stations);
        }
    }
}
