using GatewayFirmware.Gait;
using GatewayFirmware.Journal;
using GatewayFirmware.Settings;

namespace GatewayFirmware.Uplink;

/// <summary>Writes a stored record as its <c>walk</c> or <c>events</c> message.</summary>
internal sealed class RecordFormat(FlashJournal journal, HomeTopics topics, CurrentSettings current)
{
    /// <param name="message">Receives it.</param>
    /// <param name="stream">The stream that the record is from.</param>
    /// <param name="record">The record.</param>
    /// <param name="utcMs">Its time; negative when that can never be known.</param>
    public void Write(Message message, RecordStream stream, Record record, long utcMs)
    {
        bool isWalk = stream != journal.Events;
        bool isFormer = stream == journal.Former;
        int flags = record.Flags | (utcMs < 0 || (isFormer && journal.FormerIsDoubted) ? WalkFlags.ClockNotSynced : 0);
        message.Begin(isFormer ? topics.Reply : isWalk ? topics.Walk : topics.Events, retain: false);
        if (isFormer)
        {
            // No subscriber takes a reply for this home's walk, and every access list lets the collector read one.
            message.NumberOrNull("id", -1).Key("ok").Boolean(false).Text("detail", "measured in another home").Key("walk").Open('{');
        }

        message.Text("epoch", stream.Epoch).Number("seq", record.Seq).NumberOrNull("t", utcMs);
        if (isWalk)
        {
            // A restored state uses the epoch and the seq again, but the walk's checksum is another.
            WriteWalk(message, record);
            message.Number("flags", flags).Key("tag").Hex(record.Checksum);
        }
        else
        {
            message.Number("flags", flags);
            WriteEvents(message, record);
        }

        message.Close('}');
        if (isFormer)
        {
            message.Close('}');
        }
    }

    private static void WriteWalk(Message message, Record record)
    {
        message.Number("dir", WalkLayout.DirectionOf(record)).Number("v", WalkLayout.SpeedMmSOf(record)).Key("at").Open('[');
        for (int place = 0; place < WalkLayout.SensorsOf(record); place++)
        {
            int atMs = WalkLayout.AtMsOf(record, place);
            message.NumberOrNull(atMs == Walk.NotHeard ? -1 : atMs);
        }

        message.Close(']');
    }

    private void WriteEvents(Message message, Record record)
    {
        message.Key("events").Open('[');
        for (int i = 0, count = EventLayout.CountOf(record); i < count; i++)
        {
            message.Open('[').Number(EventLayout.OffsetMsOf(record, i));
            WriteSensor(message, EventLayout.KeyOf(record, i));
            message.Number(EventLayout.IsActive(record, i) ? 1 : 0).Close(']');
        }

        message.Close(']');
    }

    private void WriteSensor(Message message, int key)
    {
        GatewaySettings settings = current.Value;
        for (int i = 0; i < settings.Sensors.Length; i++)
        {
            SensorSettings sensor = settings.Sensors[i];
            if (sensor.Key == key)
            {
                message.Text(settings.Text, sensor.IdStart, sensor.IdLength);
                return;
            }
        }

        message.Text("~" + Bytes.Hex(key).Substring(2));
    }
}
