namespace GatewayFirmware.Ports;

/// <summary>The means to set a board's clock when its own SNTP client, which asks public servers, has failed. No call throws.</summary>
internal interface ITimeLink
{
    /// <summary>Makes the board's own client ask now.</summary>
    void RestartClient();

    /// <summary>Sends a datagram to the host's NTP port, or to the router's for null. Looking a name up may stall the board.</summary>
    void Send(string? host, byte[] request);

    /// <summary>Copies a waiting answer into the buffer and returns its length, or 0 when none waits. It never blocks.</summary>
    int Receive(byte[] buffer);

    /// <summary>Frees the socket. Safe at any time.</summary>
    void Close();

    /// <summary>Sets the system's clock, which takes only whole seconds since 1970.</summary>
    void SetClock(long utcS);
}
