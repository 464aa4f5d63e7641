using System.Globalization;
using System.Text;

namespace Gait.Model.Text;

/// <summary>Puts users' text into a message: quoted, short, and with nothing that a terminal would act on.</summary>
internal static class Excerpt
{
    private const int MaxLength = 70;

    public static string Of(ReadOnlySpan<char> text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text[..Math.Min(text.Length, MaxLength)])
        {
            if (c == '\t')
            {
                quoted.Append(' ');
            }
            else if (char.IsControl(c) || char.GetUnicodeCategory(c) is UnicodeCategory.Format or UnicodeCategory.PrivateUse || c == '\uFFFD')
            {
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}");
            }
            else
            {
                quoted.Append(c);
            }
        }

        return quoted.Append(text.Length > MaxLength ? "...\"" : "\"").ToString();
    }
}
