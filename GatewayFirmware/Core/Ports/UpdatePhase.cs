namespace GatewayFirmware.Ports;

internal static class UpdatePhase
{
    public const int Settled = 0;

    /// <summary>This image runs because a later one was given up.</summary>
    public const int RolledBack = 1;

    public const int OnTrial = 2;

    /// <summary>A new image waits to be started, or this one has failed.</summary>
    public const int WantsRestart = 3;
}
