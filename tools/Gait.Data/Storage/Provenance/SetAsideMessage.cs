using System.Security.Cryptography;
using System.Text;

namespace Gait.Data.Storage.Provenance;

/// <summary>A row of the table `rejected`.</summary>
internal sealed record SetAsideMessage(string? Home, string Topic, long ReceivedMs, string Reason, ReadOnlyMemory<byte> Payload)
{
    /// <summary>Which record it is, where that could be read. Such a record is not sought again.</summary>
    public (StreamKey Key, long Seq)? Identity { get; init; }

    public string Digest => Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(Topic), 0, .. Payload.Span]));
}
