using System.Text;
using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using Gait.Server.Pages;
using MimeKit;
using MimeKit.Text;

namespace Gait.Server.Delivering;

/// <summary>Alarms as one mail, in plain text, so that no name can become markup.</summary>
internal static class MailDigest
{
    /// <summary>One home must not bury the others, or make the mail too large for its server.</summary>
    private const int MostOfOneHomeAndKind = 10;

    public static MimeMessage Of(IReadOnlyList<Alarm> alarms, Uri? pages)
    {
        var text = new StringBuilder();
        IGrouping<string, Alarm>[] kinds = [.. alarms.GroupBy(alarm => alarm.Kind).OrderBy(kind => Array.IndexOf(AlarmKind.All, kind.Key))];
        foreach (IGrouping<string, Alarm> kind in kinds)
        {
            text.Append(AlarmKind.Label(kind.Key).ToUpperInvariant()).Append("\n\n");
            foreach (IGrouping<string, Alarm> home in kind.GroupBy(alarm => alarm.Home).OrderBy(home => home.Key, StringComparer.Ordinal))
            {
                string link = pages is null ? "" : $"  {new Uri(pages, Links.Home(home.Key)).AbsoluteUri}\n";
                text.AppendJoin("", home.Take(MostOfOneHomeAndKind).Select(alarm => $"{Line(alarm)}\n  {alarm.Id}\n{link}\n"));
                int more = home.Count() - MostOfOneHomeAndKind;
                text.Append(more > 0 ? $"{Links.Title(home.Key)}: {Wording.Number(more)} more are on its page.\n\n" : "");
            }
        }

        text.Append("An alarm is no diagnosis. The sensors cannot tell who is walking.\n");
        string counts = string.Join(", ", kinds.Select(kind => $"{kind.Count()} {kind.Key}"));
        var message = new MimeMessage
        {
            Subject = $"GaitGateway: {Wording.Count(alarms.Count, "new alarm")} ({counts})",
            Body = new TextPart(TextFormat.Plain) { Text = text.ToString() },
        };
        message.Headers.Add(HeaderId.AutoSubmitted, "auto-generated");
        return message;
    }

    private static string Line(Alarm alarm)
    {
        string since = alarm.Open || alarm.Summary.EndsWith(Alarm.EndedSince, StringComparison.Ordinal) ? ""
            : alarm.Ended is null ? " This has been acknowledged." : Alarm.EndedSince;
        return $"{Links.Title(alarm)}: {alarm.Summary}{since}".ReplaceLineEndings(" ");
    }
}
