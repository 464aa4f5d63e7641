namespace Gait.Model.Homes;

internal enum ReceiverModel
{
    W800,
    Mr26a,

    /// <summary>The home has no radio.</summary>
    None,
}
