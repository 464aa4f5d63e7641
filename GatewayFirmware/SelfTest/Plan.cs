using System;
using System.Text;
using GatewayFirmware.Esp32;

namespace GatewayFirmware.SelfTest;

/// <summary>What the desktop has stored for this run: the steps, the pins, and where its peer listens.</summary>
internal sealed class Plan
{
    private readonly string[] _lines;

    public Plan()
    {
        byte[] bytes = FlashFiles.ReadAll(TestFile.Plan);
        _lines = Encoding.UTF8.GetString(bytes, 0, bytes.Length).Split('\n');
    }

    public int Number(string key) => int.Parse(Text(key));

    public string Text(string key)
    {
        foreach (string line in _lines)
        {
            if (line.StartsWith(key + "="))
            {
                return line.Substring(key.Length + 1);
            }
        }

        throw new ArgumentException("The plan has no " + key + ".");
    }
}
