namespace Gait.Model.Homes;

/// <summary>A calibrated line.</summary>
internal sealed record LineModel(double Rho, DirectionModel Forward, DirectionModel Return);
