using Gait.Model.Homes;
using Gait.Model.Messages;

namespace Gait.Setup.Configuring;

/// <summary>The gateway's verdict, and what it is a verdict on.</summary>
/// <param name="Reply">Its answer to the settings.</param>
/// <param name="Sent">The files that went on trial with them.</param>
/// <param name="Withheld">The files that its firmware could neither compare nor take.</param>
/// <param name="HoldsPassword">It keeps the new password beside the present one, whatever became of the settings.</param>
internal sealed record ConfigOutcome(
    Reply Reply, IReadOnlyList<CertificateFile> Sent, IReadOnlyList<CertificateFile> Withheld, bool HoldsPassword)
{
    /// <summary>
    /// The withheld files that the gateway may well lack. A single CA is not among them: the gateway has answered through a broker
    /// that this CA vouches for.
    /// </summary>
    public IReadOnlyList<CertificateFile> Unproven => [.. Withheld.Where(file => !file.IsAuthority || file.Count > 1)];
}
