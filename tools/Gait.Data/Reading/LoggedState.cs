namespace Gait.Data.Reading;

/// <summary>The meaning of an event log's state column.</summary>
internal enum LoggedState
{
    Unknown,

    /// <summary>Motion, or a contact opening.</summary>
    On,

    /// <summary>A motion sensor's timer running out, or a contact closing.</summary>
    Off,

    Open,

    Closed,

    /// <summary>Somebody is there, on a motion sensor. On a contact, CASAS's item is back in its place, which closes it.</summary>
    Present,

    Absent,

    /// <summary>Home Assistant had lost touch with the sensor.</summary>
    Unavailable,
}
