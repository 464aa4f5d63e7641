using GatewayFirmware.Ports;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>Sends one message at a time, from the first source that has one, and tells the source once the broker has it.</summary>
internal sealed class Publisher(IMqttLink link, Connection connection)
{
    /// <summary>The wait after each send grows by this much: 5, 10 and 15 s. After that the socket is taken to be half open.</summary>
    private const int WaitMs = 5 * Millis.Second;

    private const int MaxSends = 3;

    private readonly IMessageSource[] _sources = new IMessageSource[(int)Priority.Discovery + 1];
    private readonly Message _message = new();

    /// <summary>The ids under which the message has been sent. A late acknowledgement of any of them counts.</summary>
    private readonly int[] _ids = new int[MaxSends];

    private IMessageSource? _waiting;
    private int _sends;
    private int _sentOnConnection;
    private long _giveUpMs;

    public bool IsWaiting => _waiting != null;

    public void Add(Priority priority, IMessageSource source) => _sources[(int)priority] = source;

    public void Tick(StepTime now)
    {
        if (!connection.IsOpen || _sentOnConnection != connection.Count)
        {
            _waiting = null;
        }

        if (!connection.IsOpen || (_waiting == null && !SendNext(now)))
        {
            return;
        }

        if (TakeAcknowledgement())
        {
            connection.NoteAcknowledged(now.Ms);
            _waiting?.Acknowledge(now);
            _waiting = null;

            // One message a step, so that the radio is read between those of a backlog.
            now.WakeAt(now.Ms);
        }
        else if (now.Reached(_giveUpMs))
        {
            if (_sends < MaxSends)
            {
                Send(now);
                now.WakeAt(_giveUpMs);
            }
            else
            {
                _waiting = null;
                connection.Fail(LinkFault.NoAcknowledgement, now);
            }
        }
    }

    private bool SendNext(StepTime now)
    {
        int last = (int)(connection.IsUnconfirmed ? Priority.SelfOrder : Priority.Discovery);
        for (int i = 0; i <= last; i++)
        {
            if (_sources[i] != null && _sources[i].Write(_message, now))
            {
                _waiting = _sources[i];
                _sentOnConnection = connection.Count;
                _sends = 0;
                Send(now);
                return true;
            }
        }

        return false;
    }

    private void Send(StepTime now)
    {
        // Counted before it is made, so that a send that throws is timed out like one that is lost.
        _ids[_sends++] = -1;
        _giveUpMs = now.Ms + (_sends * WaitMs);
        _ids[_sends - 1] = link.Publish(_message.Topic, _message.Payload, _message.Length, _message.Retain);
    }

    private bool TakeAcknowledgement()
    {
        bool ours = false;
        for (int id = link.TakeAcknowledged(); id >= 0; id = link.TakeAcknowledged())
        {
            for (int i = 0; i < _sends; i++)
            {
                ours |= id == _ids[i];
            }
        }

        return ours;
    }
}

/// <summary>The order in which the publisher asks its sources for a message. Each has at most one source.</summary>
internal enum Priority
{
    Status,
    Replies,

    /// <summary>The last that is asked while the login is unconfirmed.</summary>
    SelfOrder,

    Walks,
    FormerWalks,
    Health,
    Radio,
    WalksAgain,
    Events,
    EventsAgain,
    Discovery,
}
