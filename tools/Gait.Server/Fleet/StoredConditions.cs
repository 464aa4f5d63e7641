using System.Text.Json;
using Gait.Model.Conditions;

namespace Gait.Server.Fleet;

/// <summary>The conditions that stood at a home's last analysis, as the database keeps them.</summary>
internal static class StoredConditions
{
    /// <summary>Null when none stands, as in most homes.</summary>
    public static string? ToJson(IEnumerable<Condition> conditions) =>
        conditions.Where(condition => condition.Stands).Select(Stored.Of).ToArray() is [_, ..] standing
            ? JsonSerializer.Serialize(standing, JsonSerializerOptions.Web)
            : null;

    /// <param name="json">From the last analysis that succeeded.</param>
    /// <param name="failure">Why the last analysis failed, if it did.</param>
    public static Condition[] Parse(string? json, string? failure) => failure is null ? Parse(json) : [.. Parse(json), Failure(failure)];

    public static Condition Failure(string cause) => new(Catalogue.AnalysisFailed) { Evidence = $"The last analysis failed: {cause}" };

    private static Condition[] Parse(string? json) => json is null ? [] :
    [
        .. from stored in JsonSerializer.Deserialize<Stored[]>(json, JsonSerializerOptions.Web)!
           let kind = Catalogue.Named(stored.Kind)
           where kind is not null
           select new Condition(kind)
           {
               Sensor = stored.Sensor,
               Resident = stored.Resident,
               FromUtcMs = stored.FromMs,
               FoundUtcMs = stored.FoundMs,
               Evidence = stored.Evidence,
               Brief = stored.Brief,
               Cure = stored.Cure ?? kind.Cure,
               SpeedsAreSound = stored.SpeedsAreSound,
           },
    ];

    private sealed record Stored(
        string Kind, string? Sensor, string? Resident, long? FromMs, long? FoundMs, string Evidence, string Brief, string? Cure, bool SpeedsAreSound)
    {
        public static Stored Of(Condition one) => new(
            one.Kind.Name, one.Sensor, one.Resident, one.FromUtcMs, one.FoundUtcMs, one.Evidence, one.Brief,
            one.Cure == one.Kind.Cure ? null : one.Cure, one.SpeedsAreSound);
    }
}
