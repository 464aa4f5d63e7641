using Gait.Analysis.Common;

namespace Gait.Analysis.Series;

/// <summary>
/// Numbers the ways in which the equipment can shift a speed, as they are met. Each shift is fitted, so a change of equipment is
/// never a change in the person, and the level is carried across it by the days on either side.
/// </summary>
internal sealed class EquipmentOffsets
{
    // In m/s. A change of the line that nothing bridges can do anything.
    private const double SetupSd = 0.5;

    private readonly Dictionary<SpeedScale, int> _numbers = [];
    private readonly List<double> _sds = [];
    private int? _firstSetup;

    public IReadOnlyList<double> Sds => _sds;

    /// <summary>For each offset met so far, the share of these walks that have it.</summary>
    public double[] SharesOf(IReadOnlyList<MeasuredWalk> walks)
    {
        List<int> offsets = [];
        foreach ((_, SpeedScale scale) in walks)
        {
            if (scale.Setup != (_firstSetup ??= scale.Setup))
            {
                offsets.Add(NumberOf(scale, SetupSd));
            }
        }

        var shares = new double[_sds.Count];
        offsets.ForEach(offset => shares[offset] += 1.0 / walks.Count);
        return shares;
    }

    private int NumberOf(SpeedScale scale, double sd)
    {
        if (_numbers.TryAdd(scale, _sds.Count))
        {
            _sds.Add(sd);
        }

        return _numbers[scale];
    }
}
