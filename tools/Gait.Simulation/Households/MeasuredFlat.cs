using Gait.Model.Homes;
using Gait.Simulation.Homes;

namespace Gait.Simulation.Households;

internal static class MeasuredFlat
{
    /// <summary>The sample flat with one path, along its corridor, at the length that it has in the simulation.</summary>
    public static Home Home { get; } = WithPath(SampleHomes.Flat(), "landing", "living");

    private static Home WithPath(Home home, string from, string to)
    {
        IReadOnlyList<Place> places = new FloorPlan(home).Places;
        double lengthCm = places.Single(place => place.Sensor == from).DistanceCm(places.Single(place => place.Sensor == to));
        return home with { Paths = [new WalkingPath("corridor", [from, to], lengthCm)] };
    }
}
