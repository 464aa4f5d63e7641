namespace GatewayFirmware.Ports;

/// <summary>The chip and its runtime.</summary>
internal interface IMachine
{
    /// <summary>The cause of the last reset in one lower-case word, such as "power", or "unknown".</summary>
    string ResetCause { get; }

    /// <summary>Free managed heap in bytes, or -1 where it has no fixed size. It may collect garbage: Core asks only between walks.</summary>
    int FreeBytes { get; }

    /// <summary>Free bytes of the native heap, which TLS, files and the serial port use, or -1 where it has no fixed size.</summary>
    int NativeFreeBytes { get; }

    /// <summary>32 bits that differ between boards and between boots. They make the epoch and the reconnection jitter.</summary>
    int NextRandom();

    /// <summary>Restarts the board. It may return, as on a desktop; the host then makes a new gateway.</summary>
    void Reboot();
}
