using System.Text;
using System.Text.Json;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Cli.Tests.Gateways;

internal static class ReplayOutput
{
    /// <summary>The walks among the lines that gait replay or gait run printed. Every line must be a message.</summary>
    public static Walk[] Walks(string output) =>
    [
        .. output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))
            .Where(message => message.GetProperty("topic").GetString() == "gait/v1/h001/walk")
            .Select(message => Payloads.Walk(Encoding.UTF8.GetBytes(message.GetProperty("payload").GetRawText()))),
    ];
}
