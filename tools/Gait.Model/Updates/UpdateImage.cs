using System.Text;

namespace Gait.Model.Updates;

/// <summary>Core and the application, as a loader takes them.</summary>
/// <param name="Version">Three numbers.</param>
/// <param name="Needs">Each library, as its name, a space and its version.</param>
/// <param name="Parts">The assemblies, in the order of loading.</param>
internal sealed record UpdateImage(string Version, IReadOnlyList<string> Needs, IReadOnlyList<byte[]> Parts)
{
    public byte[] Code { get; } = [.. Parts.SelectMany(part => part)];

    /// <summary>Authenticates the image for one board and one of its trials. The flashed copy has attempt 0.</summary>
    public byte[] HeadFor(UpdateKey key, long attempt)
    {
        string lines = $"gait-image=1\nboard={key.Board}\nattempt={attempt}\nversion={Version}\nneeds={string.Join(',', Needs)}\n"
            + $"parts={string.Join(',', Parts.Select(part => part.Length))}\ncode={key.MacOf(Code)}\n";
        return Encoding.ASCII.GetBytes($"mac={key.MacOf(Encoding.ASCII.GetBytes(lines))}\n{lines}");
    }
}
