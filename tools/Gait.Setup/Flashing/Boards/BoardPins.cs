namespace Gait.Setup.Flashing.Boards;

/// <summary>GPIO numbers. <paramref name="Tx"/> stays unconnected: the firmware opens no serial port without one.</summary>
internal sealed record BoardPins(int Rx, int Tx, int Led, int Heartbeat);
