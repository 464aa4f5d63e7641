using System.Globalization;
using System.Text;

namespace Gait.Model.Text;

/// <summary>Puts users' text into a message: quoted, short, and with nothing that a terminal would act on.</summary>
internal static class Excerpt
{
    public const int MaxListed = 12;

    private const int MaxLength = 70;

    /// <summary>The first few of these texts, as in "a", "b" and more.</summary>
    public static string List(IReadOnlyCollection<string> texts) =>
        string.Join(", ", texts.Take(MaxListed).Select(text => Of(text))) + (texts.Count > MaxListed ? " and more" : "");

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
