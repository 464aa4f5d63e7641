using NodaTime;

namespace Gait.Analysis.Residents;

/// <summary>A resident's weighted speeds in m/s, over the seven days that end on <paramref name="Date"/>.</summary>
internal sealed record ResidentWeek(LocalDate Date, double Walks, double P20, double P50, double P80);
