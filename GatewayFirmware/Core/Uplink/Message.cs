using System;

namespace GatewayFirmware.Uplink;

/// <summary>The one outgoing message, and the means to write JSON into it. Its buffer grows to the home's longest message.</summary>
internal sealed class Message
{
    /// <summary>Enough for the health of the largest home that the settings allow.</summary>
    public const int Capacity = 4096;

    /// <summary>Kept free for a number, or for a run of closing brackets.</summary>
    private const int SlackBytes = 32;

    /// <summary>Enough for the health of a usual home.</summary>
    private const int FirstBytes = 1024;

    private const int GrowthBytes = 128;

    public byte[] Payload = new byte[FirstBytes];
    public string Topic = "";
    public int Length;
    public bool Retain;

    /// <summary>Starts a message and opens its object.</summary>
    public Message Begin(string topic, bool retain) => Plain(topic, "{", retain);

    /// <summary>Makes this a message of ASCII text, which need not be JSON.</summary>
    public Message Plain(string topic, string text, bool retain)
    {
        Topic = topic;
        Retain = retain;
        Length = 0;
        Raw(text);
        return this;
    }

    /// <summary>Opens an object or an array.</summary>
    public Message Open(char bracket)
    {
        Separate();
        return Put(bracket);
    }

    public Message Close(char bracket) => Put(bracket);

    public Message Key(string name) => Text(name).Put(':');

    /// <summary>Writes a user's text as a key.</summary>
    public Message Key(byte[] bytes, int start, int count) => Text(bytes, start, count).Put(':');

    /// <summary>Writes the firmware's own text, which is ASCII and needs no escapes.</summary>
    public Message Text(string text)
    {
        Open('"');
        Raw(text);
        return Close('"');
    }

    /// <summary>Writes a user's text, which is UTF-8 without control characters.</summary>
    public Message Text(byte[] bytes, int start, int count)
    {
        Open('"');
        Reserve(2 * count);
        for (int end = start + count; start < end; start++)
        {
            byte next = bytes[start];
            if (next == '"' || next == '\\')
            {
                Put('\\');
            }

            Payload[Length++] = next;
        }

        return Close('"');
    }

    public Message Number(long value)
    {
        Separate();
        if (value < 0)
        {
            Put('-');
            value = -value;
        }

        int end = Length + 1;
        for (long rest = value; rest >= 10; rest /= 10)
        {
            end++;
        }

        for (int at = end - 1; at >= Length; at--, value /= 10)
        {
            Payload[at] = (byte)('0' + (value % 10));
        }

        Length = end;
        return this;
    }

    /// <summary>Writes a string of eight hex digits.</summary>
    public Message Hex(int value)
    {
        Open('"');
        for (int shift = 28; shift >= 0; shift -= 4)
        {
            Put(Bytes.HexDigits[(value >> shift) & 15]);
        }

        return Close('"');
    }

    /// <summary>Writes null for a negative value.</summary>
    public Message NumberOrNull(long value) => value < 0 ? Literal("null") : Number(value);

    public Message Number(string key, long value) => Key(key).Number(value);

    public Message NumberOrNull(string key, long value) => Key(key).NumberOrNull(value);

    public Message Text(string key, string text) => Key(key).Text(text);

    public Message TextOrNull(string? text) => text == null ? Literal("null") : Text(text);

    public Message Boolean(bool value) => Literal(value ? "true" : "false");

    /// <summary>Writes a value that is JSON already, in ASCII.</summary>
    public Message Literal(string text)
    {
        Separate();
        Raw(text);
        return this;
    }

    private Message Put(char letter)
    {
        Payload[Length++] = (byte)letter;
        return this;
    }

    private void Raw(string text)
    {
        Reserve(text.Length);
        for (int i = 0, count = text.Length; i < count; i++)
        {
            Payload[Length++] = (byte)text[i];
        }
    }

    private void Reserve(int count)
    {
        if (Length + count + SlackBytes > Payload.Length)
        {
            var larger = new byte[Payload.Length + count + GrowthBytes];
            Array.Copy(Payload, larger, Length);
            Payload = larger;
        }
    }

    private void Separate()
    {
        Reserve(0);
        int last = Length == 0 ? '{' : Payload[Length - 1];
        if (last != '{' && last != '[' && last != ':')
        {
            Payload[Length++] = (byte)',';
        }
    }
}
