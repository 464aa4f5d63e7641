namespace Gait.Model.Homes;

/// <summary>The three or four ceiling sensors, by id, with their tape-measure positions.</summary>
internal sealed record SensorLine(IReadOnlyList<string> Sensors, IReadOnlyList<double> PositionsCm, LineModel? Model = null);
