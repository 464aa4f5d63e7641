using System.Text.Json;
using System.Text.Json.Serialization;
using Gait.Model;

namespace Gait.Setup.Flashing;

/// <summary>Board profiles and manifests: forgiving of how an editor saves them, strict about their keys.</summary>
internal static class StrictJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        AllowDuplicateProperties = false,
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <param name="json">The text.</param>
    /// <param name="source">The file's name, for messages.</param>
    /// <param name="what">What the file should be, for messages.</param>
    public static T Parse<T>(string json, string source, string what)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Options)
                ?? throw new BadInputException($"{source} is not {what}: it is null.");
        }
        catch (JsonException e)
        {
            string reason = e.Message.Split(" Path:")[0].Split(" LineNumber:")[0];
            throw new BadInputException($"{source} is not {what}: line {e.LineNumber + 1}, at {e.Path}: {reason}", e);
        }
    }
}
