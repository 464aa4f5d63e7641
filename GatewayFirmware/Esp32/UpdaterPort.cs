using GatewayFirmware.Ports;
using GatewayFirmware.Updates;

namespace GatewayFirmware.Esp32;

/// <summary>The loader's updater, as Core's port. Neither library refers to the other.</summary>
internal sealed class UpdaterPort(Updater updater) : IUpdater
{
    public string State => updater.State;

    public int Phase => updater.WantsRestart ? UpdatePhase.WantsRestart
        : updater.IsOnTrial ? UpdatePhase.OnTrial
        : updater.HasRolledBack ? UpdatePhase.RolledBack
        : UpdatePhase.Settled;

    /// <summary>Gives the board the updater, and the slots their room.</summary>
    public static void Attach(Updater updater, Board board)
    {
        board.Updater = new UpdaterPort(updater);
        board.ReservedBytes = Updater.ReservedBytes;
    }

    public string? Take(string? step, long at, byte[] body) => updater.Take(step, at, body);

    public bool Tend(bool hasReadSensors, bool isOnline, bool hasAnswered, bool mayWrite) =>
        updater.Tend(hasReadSensors, isOnline, hasAnswered, mayWrite);

    public void NoteException(bool endsProgram) => updater.NoteException(endsProgram);
}
