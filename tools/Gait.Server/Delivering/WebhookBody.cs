using System.Text.Json;
using System.Text.Json.Nodes;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using Gait.Server.Pages;

namespace Gait.Server.Delivering;

/// <summary>
/// The alarm's own JSON, with the fields that Slack, Teams and ntfy need to show it. One body serves them all, since a receiver ignores
/// what it does not know, and since Teams reports success even for a body that it cannot show.
/// </summary>
internal static class WebhookBody
{
    /// <summary>They tell ntfy which fields to show in place of the raw JSON.</summary>
    public static readonly (string Name, string Value)[] NtfyHeaders =
        [("X-Template", "yes"), ("X-Title", "{{.title}}"), ("X-Message", "{{.summary}}")];

    public static byte[] Of(Alarm alarm)
    {
        string title = $"{Links.Title(alarm)}: {AlarmKind.Label(alarm.Kind)}";
        JsonNode body = JsonNode.Parse(alarm.Payload())!;
        body["title"] = title;

        // Slack. Unescaped, a name such as <!channel> would be an order.
        body["text"] = $"{title}. {alarm.Summary}".Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
        body["mrkdwn"] = false;

        // Teams.
        body["type"] = "message";
        body["attachments"] = new JsonArray(new JsonObject
        {
            ["contentType"] = "application/vnd.microsoft.card.adaptive",
            ["content"] = new JsonObject
            {
                ["type"] = "AdaptiveCard",
                ["version"] = "1.2",
                ["body"] = new JsonArray(Paragraph(title, "bolder"), Paragraph(alarm.Summary, "default")),
            },
        });
        return JsonSerializer.SerializeToUtf8Bytes(body);
    }

    // A TextRun is shown as it is, where a TextBlock would be read as Markdown.
    private static JsonObject Paragraph(string text, string weight) => new()
    {
        ["type"] = "RichTextBlock",
        ["inlines"] = new JsonArray(new JsonObject { ["type"] = "TextRun", ["text"] = text, ["weight"] = weight }),
    };
}
