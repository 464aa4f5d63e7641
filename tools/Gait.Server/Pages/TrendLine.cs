using System.Globalization;
using System.Text;
using Gait.Analysis.Common;

namespace Gait.Server.Pages;

/// <summary>A home's weekly speeds as a small line. All lines have one scale, so that noise does not look like a fall.</summary>
/// <param name="Path">As SVG writes it.</param>
/// <param name="Label">The same in words.</param>
internal sealed record TrendLine(string Path, string Label)
{
    public const int Width = 132;
    public const int Height = 36;

    private const int Margin = 3;

    /// <summary>In m/s. Only a home that moves further than this is drawn smaller.</summary>
    private const double Span = 0.25;

    /// <summary>A shorter record takes up part of the width.</summary>
    private const int LeastWeeks = 26;

    /// <summary>Null for fewer than two weeks with a speed.</summary>
    public static TrendLine? Of(IReadOnlyList<double?> weeks)
    {
        double[] known = [.. weeks.OfType<double>()];
        if (known.Length < 2)
        {
            return null;
        }

        double middle = (known.Min() + known.Max()) / 2;
        double perSpeed = (Height - (2 * Margin)) / Math.Max(Span, known.Max() - known.Min());
        double perWeek = (Width - (2.0 * Margin)) / (Math.Max(LeastWeeks, weeks.Count) - 1);
        var path = new StringBuilder();
        for (int week = 0; week < weeks.Count; week++)
        {
            if (weeks[week] is { } speed)
            {
                (double x, double y) =
                    (Width - Margin - ((weeks.Count - 1 - week) * perWeek), (Height / 2.0) - ((speed - middle) * perSpeed));

                // A step of no length draws a dot for a week that stands alone.
                path.Append(CultureInfo.InvariantCulture, $"{(week > 0 && weeks[week - 1] is not null ? 'L' : 'M')}{x:F1} {y:F1}h0");
            }
        }

        string label = $"Weekly speed over {weeks.Count} weeks, from {Wording.CmS(known[0], 0)} to {Wording.CmS(known[^1], 0)} cm/s";
        return new TrendLine(path.ToString(), label);
    }
}
