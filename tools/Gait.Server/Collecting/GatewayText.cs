using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Server.Collecting;

/// <summary>Takes free text out of a health report before it is stored, since alarms quote the report and people trust an alarm.</summary>
internal static partial class GatewayText
{
    private const string Unknown = "unknown";

    /// <summary>False for the usual report, which can be stored without a closer look.</summary>
    public static bool NeedsCheck(Health health) =>
        health.Alerts.Count > 0
        || health.SensorAgesS.Any(sensor => !Word().IsMatch(sensor.Key) || (sensor.Value ?? health.UptimeS) >= LatestReports.SensorSilentS)
        || new[] { health.Version, health.Update?.Version, health.Update?.Next }.OfType<string>().Any(text => !Version().IsMatch(text))
        || health.Update?.RolledBack is not null;

    /// <summary>
    /// A report may name a sensor of the stored home file or, where there is no file, a sensor whose name is one word. Any other name
    /// gives way to ~ and a hash of it. An alert's name, a version or a cause that is not shaped like one becomes "unknown".
    /// </summary>
    public static string Checked(Session session, string home, string payload)
    {
        JsonNode report = JsonNode.Parse(payload)!;
        string[]? listed = ListedSensors(session, home);
        try
        {
            string sent = report.ToJsonString();
            Clean(report, listed);
            string cleaned = report.ToJsonString();
            if (cleaned == sent || cleaned.Length <= Payloads.MaxBytes)
            {
                return cleaned == sent ? payload : cleaned;
            }
        }
        catch (InvalidOperationException)
        {
            // A field that nothing reads holds half of a character.
        }

        // What is stored must be readable again, and no gateway sends such a report.
        return $$"""{"epoch":"{{(string?)report["epoch"]}}"}""";
    }

    private static string[]? ListedSensors(Session session, string home)
    {
        try
        {
            return StoredHomes.FindHome(session, home) is { } file ? GatewayIds.Of(file) : null;
        }
        catch (BadInputException)
        {
            // A damaged home file is the analysis's to report, and must not stop the collector.
            return null;
        }
    }

    private static void Clean(JsonNode report, string[]? listed)
    {
        bool IsFree(string sensor) => !(listed?.Contains(sensor) ?? Word().IsMatch(sensor));

        foreach (JsonNode? alert in report["alerts"]?.AsArray() ?? [])
        {
            Keep(alert, "name", Word());
            if ((string?)alert!["sensor"] is { } sensor && IsFree(sensor))
            {
                alert["sensor"] = StandIn(sensor);
            }
        }

        JsonObject ages = report["sensors"]?.AsObject() ?? [];
        foreach ((string sensor, JsonNode? age) in ages.Where(pair => IsFree(pair.Key)).ToList())
        {
            ages.Remove(sensor);
            ages[StandIn(sensor)] = age;
        }

        JsonNode? update = report["update"];
        Array.ForEach([report, update, update?["rolledBack"]], owner => Keep(owner, "version", Version()));
        Keep(update, "next", Version());
        Keep(update?["rolledBack"], "why", Word());
    }

    private static void Keep(JsonNode? owner, string key, Regex shape)
    {
        if ((string?)owner?[key] is { } text && !shape.IsMatch(text))
        {
            owner![key] = Unknown;
        }
    }

    private static string StandIn(string sensor) => $"~{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(sensor)))[..6]}";

    [GeneratedRegex(@"^[\w~-]{1,40}$")]
    private static partial Regex Word();

    [GeneratedRegex(@"^v?[0-9]{1,9}(\.[0-9]{1,9}){0,3}([-+][0-9A-Za-z]{1,12}(\.[0-9]{1,9})?)?$")]
    private static partial Regex Version();
}
