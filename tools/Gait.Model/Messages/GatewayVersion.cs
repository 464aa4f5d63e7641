namespace Gait.Model.Messages;

/// <summary>The one check of whether `gait` works with a gateway's firmware, whose version is in its status and its health.</summary>
internal static class GatewayVersion
{
    public static readonly Version Lowest = new(0, 3, 0);

    /// <summary>A version that is missing, as in a gateway's will, or that cannot be read, is not known to be too old.</summary>
    public static bool IsTooOld(string? version) => Version.TryParse(version, out Version? known) && known < Lowest;

    /// <exception cref="JobFailedException">The firmware is too old. The message names the cure.</exception>
    public static void Require(string home, string? version)
    {
        if (IsTooOld(version))
        {
            throw new JobFailedException(
                $"The gateway of {home} runs firmware {version}, and gait works with {Lowest} or later. "
                + "Run `gait flash --update` on its board over USB, or update the gait that it runs on.");
        }
    }
}
