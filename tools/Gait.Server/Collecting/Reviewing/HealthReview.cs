using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>
/// Holds each health report against those before it: whose gateway it is, how far it has come, and whether its clock is right.
/// </summary>
internal sealed class HealthReview
{
    private readonly UnitOfWork _work;
    private readonly List<GatewayRow> _rows = [];
    private readonly List<(Incoming Message, HealthFacts Content)> _own = [];
    private readonly List<(Incoming Message, HealthFacts Content)> _latest = [];

    /// <param name="work">The transaction.</param>
    /// <param name="reports">At most one for each home.</param>
    public HealthReview(UnitOfWork work, List<(Incoming Message, HealthFacts Content)> reports)
    {
        _work = work;
        string[] homes = [.. reports.Select(report => report.Message.Home!)];
        var seqs = new SeqReview(work, StreamTable.MadeTo(work.Session, homes));
        foreach ((Incoming message, HealthFacts health) in reports)
        {
            Review(message, health, [.. work.GatewaysOf(message.Home!)], seqs);
        }
    }

    public void Save()
    {
        GatewayTable.Save(_work.Session, _rows);
        LatestReports.WriteHealth(_work.Session, _latest);
        LatestReports.WriteLines(_work.Session, _own);
    }

    private void Review(Incoming message, HealthFacts health, List<GatewayRow> known, SeqReview seqs)
    {
        long turn = known.Count == 0 ? 0 : known.Max(row => row.Turn);
        GatewayRow last = known.Find(row => row.Epoch == health.Epoch)
            ?? new GatewayRow { Home = message.Home!, Epoch = health.Epoch, FirstTurn = turn + 1 };
        var report = new ReportPair(message, health, last);
        var fresh = new Question(report.Home, health.Epoch, Question.Health);
        if (message.Retained)
        {
            // Whatever the broker dropped after this report shows only in a new one.
            _work.Ask(fresh, report.NowMs);
        }

        if (report.IsStraggler || (report.IsRepeat && message.Retained))
        {
            seqs.NoteStraggler(report);
            _own.AddRange(IsSecond(last) ? [] : [(message, health)]);
            return;
        }

        var identity = new IdentityReview(_work, report);
        GatewayRow? other = known.Where(row => row.Boot is not null && !IsSecond(row)).MaxBy(row => row.Turn) is { } present
            && present.Epoch != health.Epoch && !IsSecond(last) ? present : null;
        GatewayRow row = identity.Review(other) with
        {
            Turn = IsSecond(last) || (other is null && !report.IsFirst) ? last.Turn : turn + 1,
            Boot = health.Boot,
            UptimeS = health.UptimeS,
            TimeMs = health.UtcMs,
            HeardMs = message.Retained ? Math.Min(health.UtcMs ?? report.NowMs, report.NowMs) : report.NowMs,
            NextSeq = health.Walks.Next,
        };
        _rows.Add(new ClockReview(_work, report).Review(seqs.Review(report, row)));
        if (!IsSecond(last))
        {
            _own.Add((message, health));
            _latest.AddRange(other is not null && !IsSecond(other) && report.IsOlderThan(other) ? [] : [(message, health)]);
        }
    }

    private bool IsSecond(GatewayRow row) =>
        _work.QuarantineOf(new StreamKey(row.Home, StreamKey.Walks, row.Epoch))?.Kind == Quarantine.SecondGateway;
}
