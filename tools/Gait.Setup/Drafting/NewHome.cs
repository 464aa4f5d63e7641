using System.Text.Json.Nodes;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using NodaTime;
using NodaTime.TimeZones;

namespace Gait.Setup.Drafting;

/// <summary>An installer's answers, and the home that they describe.</summary>
internal sealed record NewHome(string Name, string Zone)
{
    public const string SchemaFile = "home.schema.json";
    public const string UsualPositions = "0,61,122,183";

    public static IReadOnlyList<string> LineIds { get; } = ["line1", "line2", "line3", "line4"];

    /// <summary>The paper's spacing: two feet.</summary>
    public static IReadOnlyList<double> UsualPositionsCm { get; } = [0, 61, 122, 183];

    public string? BrokerUrl { get; init; }

    public string? User { get; init; }

    public string? CaFile { get; init; }

    public string? Receiver { get; init; }

    /// <summary>The board's free pins for a wired line, or null for X10. Without a receiver, rooms and doors are wired too.</summary>
    public IReadOnlyList<int>? FreePins { get; init; }

    public IReadOnlyList<double> PositionsCm { get; init; } = UsualPositionsCm;

    public IReadOnlyList<string> Rooms { get; init; } = [];

    /// <summary>Contacts on doors that lead out. They choose their own addresses, which `gait learn` finds.</summary>
    public IReadOnlyList<string> Doors { get; init; } = [];

    public IReadOnlyCollection<char> AvoidedHouses { get; init; } = [];

    /// <summary>The addresses start at the house code after this one.</summary>
    public char AfterHouse { get; init; } = 'A';

    /// <summary>The start and end of the LED's dark hours, as typed.</summary>
    public (string From, string Until)? LedOff { get; init; }

    /// <summary>This computer's time zone by its IANA name, or UTC where it has none.</summary>
    public static string LocalZone()
    {
        try
        {
            return DateTimeZoneProviders.Tzdb.GetSystemDefault().Id;
        }
        catch (DateTimeZoneNotFoundException)
        {
            return DateTimeZone.Utc.Id;
        }
    }

    /// <summary>The answers go through the home file's own reader, so that they meet the same checks in the same words.</summary>
    /// <param name="path">The home file to be.</param>
    public Home Build(string path)
    {
        string[] line = [.. LineIds.Take(Math.Max(PositionsCm.Count, HomeLimits.FewestLineSensors))];
        bool hasRadio = FreePins is null || (Receiver is not null && !IsNone(Receiver));
        int wired = FreePins is null ? 0 : hasRadio ? line.Length : line.Length + Rooms.Count + Doors.Count;
        if (wired > FreePins?.Count)
        {
            throw new BadInputException(
                $"{wired} wired sensors need more than the {FreePins.Count} pins that the board has, or has memory for. Choose another --board, "
                + "or give --receiver, which makes the rooms and doors X10.");
        }

        X10Address[] addresses = AddressPlan.Propose(hasRadio ? line.Length + Rooms.Count - wired : 0, AvoidedHouses, AfterHouse);
        int? PinOf(int index) => index < wired ? FreePins![index] : null;
        IEnumerable<JsonObject> motion = line.Concat(Rooms).Select((id, index) => new JsonObject
        {
            ["id"] = id,
            ["address"] = index < wired ? null : addresses[index - wired].ToString(),
            ["pin"] = PinOf(index),
            ["room"] = index < line.Length ? "hall" : id,
        });
        IEnumerable<JsonObject> doors = Doors.Select((id, index) => new JsonObject
        {
            ["id"] = id,
            ["pin"] = PinOf(line.Length + Rooms.Count + index),
            ["kind"] = HomeWords.Of(SensorKind.Entrance),
        });
        var file = new JsonObject
        {
            ["$schema"] = $"./{SchemaFile}",
            ["home"] = Name,
            ["timezone"] = Zone,
            ["broker"] = (BrokerUrl ?? User ?? CaFile) is null ? null : Broker(),
            ["receiver"] = hasRadio ? Receiver : HomeWords.Of(ReceiverModel.None),
            ["sensors"] = new JsonArray([.. motion, .. doors]),
            ["line"] = new JsonObject
            {
                ["sensors"] = new JsonArray([.. line]),
                ["positionsCm"] = new JsonArray([.. PositionsCm]),
            },
            ["led"] = LedOff is { } off ? new JsonObject { ["offFrom"] = off.From, ["offUntil"] = off.Until } : null,
        };
        Home home = HomeFile.Parse(file.ToJsonString(), path);
        return home.Receiver == ReceiverModel.Mr26a && Doors.Count > 0
            ? throw new BadInputException(
                $"An MR26A cannot hear the contact on the door {Excerpt.Of(Doors[0])}. Leave doors out, or use a W800RF32.")
            : home;
    }

    /// <summary>Writes the home file, and beside it the schema that gives editors completion.</summary>
    public static void Save(Home home, string path)
    {
        HomeFile.Save(home, path);
        using Stream schema = typeof(NewHome).Assembly.GetManifestResourceStream(SchemaFile)!;
        using FileStream copy = File.Create(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, SchemaFile));
        schema.CopyTo(copy);
    }

    public static string[] Names(string text) =>
        text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static double[] Positions(string text)
    {
        // Where spaces or semicolons part the positions, a comma may be a decimal one.
        string[] spaced = text.Split([' ', ';'], StringSplitOptions.RemoveEmptyEntries);
        bool isSpaced = !text.Contains(',') || spaced.Length == HomeLimits.MostLineSensors
            || (spaced.Length == HomeLimits.FewestLineSensors && !spaced.Any(part => part.EndsWith(',')));
        string[] parts = isSpaced ? [.. spaced.Select(part => part.TrimEnd(','))] : Names(text);
        return Array.ConvertAll(parts, part => Numbers.TryParse(part, out double cm)
            ? cm
            : throw new BadInputException(
                $"--positions has {Excerpt.Of(part)}, which is not a number. Give centimetres, as {UsualPositions}."));
    }

    public static char[] Houses(string text)
    {
        char[] houses = [.. text.ToUpperInvariant().Where(c => c is not (',' or ' '))];
        return houses.All(house => house is >= 'A' and <= 'P')
            ? houses
            : throw new BadInputException($"--avoid is {Excerpt.Of(text)}. Give house codes from A to P, as B,C.");
    }

    public static bool IsNone(string? receiver) =>
        HomeWords.Of(ReceiverModel.None).Equals(receiver?.Trim(), StringComparison.OrdinalIgnoreCase);

    private JsonObject Broker() => new()
    {
        ["url"] = BrokerUrl,
        ["user"] = User,
        ["ca"] = string.IsNullOrWhiteSpace(CaFile) ? null : Path.GetFullPath(CaFile),
    };
}
