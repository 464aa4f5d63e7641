using Gait.Data.Storage;
using Gait.Model.Messages;

namespace Gait.Server.Collecting;

/// <summary>A command for a gateway: to resend a range, or to report its health when the range is empty.</summary>
internal sealed record ResendRequest(long Id, StreamKey Key, Gap Range)
{
    public string Topic => Topics.Of(Key.Home, Topics.Command);

    public byte[] Payload =>
        (Range.Count == 0 ? GatewayCommand.Health : GatewayCommand.Resend(Key.Stream, Key.Epoch, Range.From, Range.To)).Encode(Id);
}
