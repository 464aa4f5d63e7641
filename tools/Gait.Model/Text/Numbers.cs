using System.Globalization;

namespace Gait.Model.Text;

internal static class Numbers
{
    /// <summary>
    /// Reads a finite number with a decimal point or comma. A lone comma is decimal: our quantities have no thousands.
    /// </summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(
            NameKey.Of(text).Trim().Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && double.IsFinite(value);
}
