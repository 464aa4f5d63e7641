using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Analysis.Transitions;

/// <summary>Saves and loads a <see cref="TransitionModel"/> as JSON.</summary>
internal static class ModelFile
{
    private const string Cure = "Give a file that `gait analyze transitions --save-model` wrote.";

    public static string ToJson(TransitionModel model) => JsonSerializer.Serialize(model, JsonStyle.Options) + "\n";

    public static TransitionModel Load(string path, Home home)
    {
        TransitionModel model = Parse(path);
        if (model.Home != home.Name)
        {
            throw new BadInputException(
                $"{path} was trained in home {Excerpt.Of(model.Home)}, not {home.Name}. Train a model in each home.");
        }

        if (model.Rooms.Values.Any(room => string.IsNullOrEmpty(room) || room.Any(char.IsControl)) || !model.Pairs.All(IsSound))
        {
            throw new BadInputException($"{path}: `rooms` or `pairs` is damaged. {Cure}");
        }

        return model;
    }

    private static TransitionModel Parse(string path)
    {
        using TextReader reader = TextFile.Open(path);
        try
        {
            using var document = JsonDocument.Parse(reader.ReadToEnd());
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("version", out JsonElement version))
            {
                throw new BadInputException($"{path} is not a transition model: it has no `version`. {Cure}");
            }

            if (version.Deserialize<int>() != TransitionModel.CurrentVersion)
            {
                throw new BadInputException($"{path} is a model of version {version}, "
                    + $"and this gait reads version {TransitionModel.CurrentVersion}. Update gait.");
            }

            return root.Deserialize<TransitionModel>(JsonStyle.Options)!;
        }
        catch (JsonException e)
        {
            string place = e.Path is { } field ? $"field {field}" : $"line {e.LineNumber + 1}";
            throw new BadInputException($"{path}, {place}: not a transition model, or a damaged one. {Cure}", e);
        }
    }

    private static bool IsSound(PairModel? pair) =>
        pair is { Gamma: > 0, Scale: { ShortestS: > 0, LogSd: > 0 } }
        && pair.Scale.LongestS >= pair.Scale.ShortestS
        && pair.SupportVectors.Length == pair.Coefficients.Length
        && double.IsFinite(pair.Bias + pair.Gamma + pair.SupportVectors.Sum() + pair.Coefficients.Sum(Math.Abs));
}
