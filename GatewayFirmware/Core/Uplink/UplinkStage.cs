using GatewayFirmware.Journal;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Keeps the connection to the broker, and publishes the journal and the other stages' messages.</summary>
internal sealed class UplinkStage
{
    public readonly HomeTopics Topics;
    public readonly Connection Connection;
    public readonly RadioFeed RadioFeed;
    public readonly ResendSource WalksAgain;
    public readonly ResendSource EventsAgain;
    public readonly Publisher Publisher;

    public UplinkStage(Board board, StallMonitor stalls, CurrentSettings settings, JournalStage journal, FreezeGuard freezes, long bootMs)
    {
        Topics = new HomeTopics(settings.Value.Home);
        Connection = new Connection(board.Link, board.Machine, stalls, Topics, freezes, settings);
        Connection.UseCurrent();
        Publisher = new Publisher(board.Link, Connection);
        RadioFeed = new RadioFeed(Topics, bootMs);

        FlashJournal records = journal.Records;
        var format = new RecordFormat(records, Topics, settings);
        WalksAgain = new ResendSource(records, records.Walks, format);
        EventsAgain = new ResendSource(records, records.Events, format);

        Publisher.Add(Priority.Status, new StatusSource(Connection, Topics));
        Publisher.Add(Priority.Walks, new BacklogSource(records, records.Walks, journal.State, format));
        Publisher.Add(Priority.Radio, RadioFeed);
        Publisher.Add(Priority.WalksAgain, WalksAgain);
        Publisher.Add(Priority.Events, new BacklogSource(records, records.Events, journal.State, format));
        Publisher.Add(Priority.EventsAgain, EventsAgain);
        Publisher.Add(Priority.Discovery, new DiscoverySource(Topics, settings, Connection, journal.State));
        if (records.Former != null)
        {
            Publisher.Add(Priority.FormerWalks, new BacklogSource(records, records.Former, journal.State, format));
        }
    }
}
