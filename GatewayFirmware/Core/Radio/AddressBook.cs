using System;

namespace GatewayFirmware.Radio;

/// <summary>Which sensor has which X10 address. It keeps a row of 16 units only for the house codes in use, to spare the heap.</summary>
internal sealed class AddressBook
{
    private const int Units = 16;
    private const int Rows = Address.Count / Units;

    /// <summary>First where each row starts, in rows, or 0 if it has no sensor. Then the rows, of each sensor's index plus one.</summary>
    private byte[] _table = new byte[Rows];

    /// <summary>The index of the sensor at that address, or -1.</summary>
    public int SensorAt(int address)
    {
        int row = _table[address / Units];
        return row == 0 ? -1 : _table[(row * Units) + (address % Units)] - 1;
    }

    public void Add(int address, int sensor)
    {
        if (_table[address / Units] == 0)
        {
            var larger = new byte[_table.Length + Units];
            Array.Copy(_table, larger, _table.Length);
            larger[address / Units] = (byte)(_table.Length / Units);
            _table = larger;
        }

        _table[(_table[address / Units] * Units) + (address % Units)] = (byte)(sensor + 1);
    }
}
