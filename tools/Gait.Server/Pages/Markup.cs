using System.Globalization;
using Gait.Server.Report;

namespace Gait.Server.Pages;

/// <summary>A piece of HTML. Whatever is put into a template is escaped, unless it is itself markup.</summary>
internal sealed class Markup
{
    private readonly string _html;

    private Markup(string html) => _html = html;

    public static Markup None { get; } = new("");

    public static Markup Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Render)]));

    /// <summary>For what the report has written and escaped, and for style sheets.</summary>
    public static Markup Trusted(string html) => new(html);

    public override string ToString() => _html;

    private static string Render(object? value) => value switch
    {
        Markup markup => markup._html,
        IEnumerable<Markup> pieces => string.Concat(pieces),
        _ => Html.Escape(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };
}
