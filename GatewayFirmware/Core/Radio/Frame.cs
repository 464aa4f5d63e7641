namespace GatewayFirmware.Radio;

/// <summary>Reads a decoded frame, which is one integer: kind, address and the third byte on the wire. 0 is no frame.</summary>
internal static class Frame
{
    public static int Pack(int kind, int address, int code) => (kind << 20) | (address << 8) | code;

    public static int KindOf(int frame) => frame >> 20;

    public static int AddressOf(int frame) => (frame >> 8) & 0xFFF;

    public static bool IsFromSensor(int frame) => frame != 0 && (frame >> 20) <= FrameKind.SecurityMotion;

    /// <summary>Whether a sensor's frame says motion, or a contact open.</summary>
    public static bool IsActive(int frame)
    {
        int kind = frame >> 20;
        if (kind == FrameKind.SecurityMotion)
        {
            // An MS10A with a flat battery stops sensing and repeats "alert, low battery".
            return (frame & 0x81) == 0;
        }

        return kind == FrameKind.Contact ? (frame & 0x80) == 0 : kind == FrameKind.On;
    }

    public static bool HasLowBattery(int frame)
    {
        int kind = frame >> 20;
        return (kind == FrameKind.Contact || kind == FrameKind.SecurityMotion) && (frame & 0x01) != 0;
    }
}

internal interface IFrameSink
{
    /// <param name="frame">See <see cref="Frame"/>.</param>
    /// <param name="atMs">When it arrived; never earlier than the frame before.</param>
    /// <param name="late">It waited to be read, so the time is a guess.</param>
    void OnFrame(int frame, long atMs, bool late);
}
