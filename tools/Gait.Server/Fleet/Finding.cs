using System.Text.Json.Serialization;
using Gait.Data.Storage.Provenance;

namespace Gait.Server.Fleet;

/// <summary>Something that the collector has noticed about a home.</summary>
/// <param name="Kind">A word for programs; docs/conditions.md lists them.</param>
/// <param name="Text">What happened, in a few words.</param>
/// <param name="Advice">What to do about it.</param>
internal sealed record Finding(string Kind, string Text, string Advice)
{
    /// <summary>Walks are being kept out of the home, or misdated, for as long as it lasts.</summary>
    [JsonIgnore]
    public bool IsUrgent => Kind is Hold.SecondGateway or Hold.Copied or "locked" or "clock-wrong";
}
