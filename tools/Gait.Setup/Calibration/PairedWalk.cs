using Gait.Model.Records;

namespace Gait.Setup.Calibration;

/// <summary>One walk, as the line and the reference each measured it.</summary>
internal sealed record PairedWalk(Walk Walk, ReferenceWalk Reference)
{
    public double TrueMmS => Reference.SpeedMmS;

    public bool IsComplete => Walk.AtMs.All(at => at is not null);

    /// <summary>The firing times in walking order.</summary>
    public int?[] TimesMs => [.. Walk.Direction > 0 ? Walk.AtMs : Walk.AtMs.Reverse()];

    public double LogRatio => Math.Log(Walk.SpeedMmS / TrueMmS);
}
