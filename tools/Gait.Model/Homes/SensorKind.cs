namespace Gait.Model.Homes;

internal enum SensorKind
{
    Motion,

    /// <summary>A contact on an inner door or a cupboard.</summary>
    Contact,

    /// <summary>A contact on a door that leads out of the home.</summary>
    Entrance,
}
