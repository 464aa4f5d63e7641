namespace GatewayFirmware.Storage;

/// <summary>
/// Stores or restores 16-bit numbers, two to a word of <see cref="ExtraState"/>. One list of calls serves both ways,
/// so the two orders cannot differ.
/// </summary>
internal sealed class ExtraCursor(ExtraState state)
{
    private int _half;
    private bool _isStoring;

    public void Begin(ExtraField first, bool store)
    {
        _half = 2 * (int)first;
        _isStoring = store;
    }

    /// <summary>Returns the stored number, which is <paramref name="value"/> when storing.</summary>
    public int Keep(int value)
    {
        var word = (ExtraField)(_half >> 1);
        int shift = 16 * (_half++ & 1);
        if (_isStoring)
        {
            state[word] = (state[word] & ~(0xFFFF << shift)) | (value << shift);
        }

        return (state[word] >> shift) & 0xFFFF;
    }
}
