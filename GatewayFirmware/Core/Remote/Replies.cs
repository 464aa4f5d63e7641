using GatewayFirmware.Time;
using GatewayFirmware.Uplink;

namespace GatewayFirmware.Remote;

/// <summary>The replies that wait to be published.</summary>
internal sealed class Replies(HomeTopics topics) : IMessageSource
{
    private const int Capacity = 8;

    private readonly Reply?[] _waiting = new Reply[Capacity];
    private int _first;
    private int _count;

    /// <summary>The broker has acknowledged the answer to a step of an update since boot.</summary>
    public bool HasAnsweredUpdate;

    public bool IsEmpty => _count == 0;

    /// <summary>There is room for a command's reply, and for the verdict on a configuration that is on trial.</summary>
    public bool HasRoom => _count < Capacity - 1;

    public void Add(Reply reply)
    {
        if (_count < Capacity)
        {
            _waiting[(_first + _count++) % Capacity] = reply;
        }
    }

    public void Refuse(long id, string reason) => Add(new Reply(id, false, reason));

    public bool Write(Message message, StepTime now)
    {
        Reply? reply = _waiting[_first];
        if (reply == null)
        {
            return false;
        }

        message.Begin(topics.Reply, retain: false).NumberOrNull("id", reply.Id).Key("ok").Boolean(reply.Ok).Text("detail", reply.Detail);
        if (reply.Mark != null)
        {
            message.Key(reply.Mark).Boolean(true);
        }

        if (reply.Update != null)
        {
            message.Key("update").Literal(reply.Update);
        }

        if (reply.FromSeq > 0)
        {
            message.Number("from", reply.FromSeq).Number("to", reply.ToSeq);
        }

        message.Close('}');
        return true;
    }

    public void Acknowledge(StepTime now)
    {
        HasAnsweredUpdate |= _waiting[_first]!.Update != null;
        _waiting[_first] = null;
        _first = (_first + 1) % Capacity;
        _count--;
    }
}

/// <summary>The answer to a command. <see cref="Detail"/> is the firmware's own text, never the sender's.</summary>
internal sealed class Reply(long id, bool ok, string detail)
{
    /// <summary>Negative when the message had none.</summary>
    public readonly long Id = id;

    public readonly bool Ok = ok;
    public readonly string Detail = detail;

    /// <summary>The name of a field to set to true, for programs: "repeat", "gone" or "held".</summary>
    public string? Mark;

    /// <summary>The updater's state, in the answer to a step of an update.</summary>
    public string? Update;

    /// <summary>A resend's range; 0 for other replies.</summary>
    public int FromSeq;

    public int ToSeq;
}
