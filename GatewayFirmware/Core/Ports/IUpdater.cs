namespace GatewayFirmware.Ports;

/// <summary>The loader, which takes software from afar. Core passes orders and reports on, and reboots when it is asked to.</summary>
internal interface IUpdater
{
    /// <summary>A JSON object in ASCII, for health and for replies.</summary>
    string State { get; }

    /// <summary>One of <see cref="UpdatePhase"/>.</summary>
    int Phase { get; }

    /// <summary>Carries out one step of an update, which may write to flash. Returns null, or the reason for a refusal.</summary>
    string? Take(string? step, long at, byte[] body);

    /// <summary>Says that the gateway has completed a step, and how far it has come. Returns whether health should be sent.</summary>
    bool Tend(bool hasReadSensors, bool isOnline, bool hasAnswered, bool mayWrite);

    /// <summary>A step has caught an exception, or the gateway is about to reboot for a fault of its own.</summary>
    void NoteException(bool endsProgram);
}

internal static class UpdatePhase
{
    public const int Settled = 0;

    /// <summary>This image runs because a later one was given up.</summary>
    public const int RolledBack = 1;

    public const int OnTrial = 2;

    /// <summary>A new image waits to be started, or this one has failed.</summary>
    public const int WantsRestart = 3;
}
