namespace Gait.Model.Tags;

/// <summary>Where a person is, relative to the sensor line: the four states of Pavel et al. 2007.</summary>
internal enum TagState
{
    /// <summary>Near the line, on the side of its first sensor.</summary>
    Left,

    /// <summary>Under the line.</summary>
    Test,

    /// <summary>Near the line, on the side of its last sensor.</summary>
    Right,

    /// <summary>Anywhere else in the home.</summary>
    Other,
}
