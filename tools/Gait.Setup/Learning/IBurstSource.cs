using System.Threading.Channels;
using Gait.Gateway.Replaying;

namespace Gait.Setup.Learning;

/// <summary>The bursts on the air, as they come. A failure of the source is thrown to the reader.</summary>
internal interface IBurstSource : IAsyncDisposable
{
    ChannelReader<HeardBurst> Bursts { get; }
}
