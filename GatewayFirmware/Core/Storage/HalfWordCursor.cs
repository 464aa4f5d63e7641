namespace GatewayFirmware.Storage;

/// <summary>Writes or reads one small number after another in the words of <see cref="StateWords"/>, low bytes first.</summary>
internal sealed class HalfWordCursor(StateWords state)
{
    private int _position;

    public void MoveTo(StateWord first) => _position = 4 * (int)first;

    /// <summary>A number from 0 to 65,535.</summary>
    public void Write(int value)
    {
        WriteByte(value);
        WriteByte(value >> 8);
    }

    public void WriteByte(int value)
    {
        var word = (StateWord)(_position >> 2);
        int shift = 8 * (_position++ & 3);
        state[word] = (state[word] & ~(0xFF << shift)) | ((value & 0xFF) << shift);
    }

    public int Read() => ReadByte() | (ReadByte() << 8);

    public int ReadByte()
    {
        var word = (StateWord)(_position >> 2);
        return (state[word] >> (8 * (_position++ & 3))) & 0xFF;
    }
}
