namespace Gait.Model.Homes;

/// <summary>The three or four ceiling sensors, by id, with their tape-measure positions.</summary>
internal sealed record SensorLine(IReadOnlyList<string> Sensors, IReadOnlyList<double> PositionsCm, LineModel? Model = null);

/// <summary>A calibrated line.</summary>
internal sealed record LineModel(double Rho, DirectionModel Forward, DirectionModel Return);

/// <summary>The three mean gaps in walking order, and the factor c that belongs to them.</summary>
internal sealed record DirectionModel(IReadOnlyList<int> GapsMs, int CMmS);
