using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;

namespace Gait.Setup;

/// <summary>Stops a gateway's recording when consent is withdrawn, and resumes it.</summary>
internal static class RecordingOrders
{
    public static async Task SetRecordingAsync(this GatewayClient gateway, bool records, TimeSpan timeLimit, CancellationToken cancel)
    {
        Reply reply = await gateway.SendAsync(records ? GatewayCommand.Resume : GatewayCommand.Withdraw, timeLimit, cancel);
        if (!reply.Ok)
        {
            bool isUnknown = reply.Detail.StartsWith("cmd must", StringComparison.Ordinal);
            throw new JobFailedException(isUnknown
                ? $"The gateway of {gateway.Home} is too old for this order. Run `gait update`, or unplug the board and erase its flash."
                : $"The gateway of {gateway.Home} refused: {reply.Detail}.");
        }
    }

    /// <summary>The order as the list of changes words it.</summary>
    public static string Deed(bool records) =>
        records ? "Told the gateway to record again." : "Told the gateway to stop and clear its journal.";

    public static string Outcome(string home, bool records) => records
        ? $"The gateway of {home} restarts, and then records again."
        : $"The gateway of {home} restarts and clears its journal. It records nothing until it is told to resume.";
}
