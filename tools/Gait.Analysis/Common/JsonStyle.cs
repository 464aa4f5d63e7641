using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime.Serialization.SystemTextJson;

namespace Gait.Analysis.Common;

/// <summary>The JSON of results and saved models: camelCase names and words, ISO dates. Writing a NaN throws.</summary>
internal static class JsonStyle
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false),
            NodaConverters.LocalDateConverter,
            NodaConverters.LocalDateTimeConverter,
            NodaConverters.InstantConverter,
        },
    };

    /// <summary>The same on one line, for the database.</summary>
    public static JsonSerializerOptions Compact { get; } = new(Options) { WriteIndented = false };
}
