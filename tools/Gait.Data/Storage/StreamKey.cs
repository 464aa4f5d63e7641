using System.Security.Cryptography;
using System.Text;

namespace Gait.Data.Storage;

/// <summary>One run of sequence numbers: a home's walks, or its batches, within an epoch.</summary>
internal readonly record struct StreamKey(string Home, string Stream, string Epoch)
{
    public const string Walks = "walk";
    public const string Events = "events";

    public static readonly string[] Both = [Walks, Events];

    /// <summary>The same epoch, whichever home its board is in.</summary>
    public StreamKey InAnyHome => this with { Home = "" };

    /// <summary>Names the stream after its home has been erased, without naming the home.</summary>
    public string Digest => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Home}/{Stream}/{Epoch}")));

    /// <summary>Where the records are stored that a gateway made after so many restores. It is the same in every database.</summary>
    public StreamKey InGeneration(int generation) =>
        generation == 0 ? this : this with { Epoch = new StreamKey("", $"{generation}", Epoch).Digest[..8] };

    public static string TableOf(string stream) => stream == Walks ? "walks" : "batches";
}
