using System.Diagnostics.CodeAnalysis;

namespace Gait.Model.Messages;

/// <summary>The topics gait/v1/HOME/NAME. The constants are the names.</summary>
internal static class Topics
{
    public const string Walk = "walk";
    public const string Events = "events";
    public const string Status = "status";
    public const string Health = "health";
    public const string Command = "command";
    public const string Config = "config";
    public const string Reply = "reply";
    public const string Radio = "radio";
    public const string Alarm = "alarm";

    private const string Prefix = "gait/v1/";

    public static string Of(string home, string name) => $"{Prefix}{home}/{name}";

    /// <summary>The filter for one name in every home.</summary>
    public static string OfAllHomes(string name) => Of("+", name);

    /// <summary>The filter for a home's discovery messages to Home Assistant.</summary>
    public static string DiscoveryOf(string home) => $"homeassistant/sensor/gait-{home.Replace('.', '_')}/+/config";

    public static bool TryParse(string topic, [NotNullWhen(true)] out string? home, [NotNullWhen(true)] out string? name)
    {
        int slash = topic.StartsWith(Prefix, StringComparison.Ordinal) ? topic.IndexOf('/', Prefix.Length) : -1;
        bool parsed = slash > Prefix.Length && slash < topic.Length - 1;
        home = parsed ? topic[Prefix.Length..slash] : null;
        name = parsed ? topic[(slash + 1)..] : null;
        return parsed;
    }
}
