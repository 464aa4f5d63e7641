using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Delivering;

/// <summary>The job of one kind of channel. Its couriers, such as one for each mail recipient, take turns on the one server.</summary>
internal sealed class Sending : Job
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(500);

    private readonly string _kind;
    private bool _started;

    public Sending(IReadOnlyList<IChannel> channels, ServiceOptions options, TimeProvider time, ILogger<Sending> log)
        : base(options, log)
    {
        _kind = Channels.KindOf(channels[0].Name);
        Couriers = [.. channels.Select(channel => new Courier(channel, time, log))];
    }

    public List<Courier> Couriers { get; }

    public override string Name => $"Sending by {_kind}";

    public override TimeSpan Step(Database database, CancellationToken stop)
    {
        _started = _started || database.Session.InTurn(() => Resume(database.Session));
        bool delivered = false;
        foreach (Courier courier in Couriers.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            delivered |= courier.SendDue(database.Session, stop);
        }

        return delivered ? TimeSpan.Zero : IdlePause;
    }

    private bool Resume(Session session)
    {
        if (Couriers[0].Channel != _kind)
        {
            DeliveryTable.ShareOut(session, _kind, Couriers.Select(courier => courier.Channel));
        }

        Couriers.ForEach(courier => courier.Resume(session));
        return true;
    }
}
