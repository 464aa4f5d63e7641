using System.Net;
using System.Security.Cryptography;
using System.Text;
using Gait.Model;
using Gait.Model.Updates;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.SelfTest;

namespace Gait.Device.SelfTest;

/// <summary>The steps that need a person at the board.</summary>
internal enum ManualStep
{
    Power,
    Router,
    Watchdog,
}

/// <summary>Which steps a board runs and on which pins, and the files that tell it so.</summary>
internal sealed record SelfTestPlan(BoardProfile Board, IReadOnlyList<ManualStep> Manual)
{
    private const int Resets = 5;
    private const int PowerCuts = 3;

    /// <summary>The file partition of a board without the loader has no room for an update. Its largest files are certificates.</summary>
    private const int BytesWithoutLoader = 8 * 1024;

    public (int From, int To) EdgeJumper { get; } = Board.FreePins is [var from, var to, ..]
        ? (from, to)
        : throw new BadInputException($"The self-test needs two free pins, and {Board.Name} has {Board.FreePins.Count}.");

    /// <summary>A step that cuts appends short comes once for each cut, and once more to check. Loading is last: it may crash.</summary>
    public IReadOnlyList<string> Steps =>
    [
        Step.Firmware, Step.Heap, Step.Stored, Step.Files, Step.Stalls,
        Step.Network, Step.Tls, Step.KeepAlive, Step.Serial, Step.Edges, Step.Quota,
        .. Enumerable.Repeat(Step.Resets, Resets + 1),
        .. Enumerable.Repeat(Step.Power, Manual.Contains(ManualStep.Power) ? PowerCuts + 1 : 0),
        .. Enumerable.Repeat(Step.Router, Manual.Contains(ManualStep.Router) ? 1 : 0),
        .. Enumerable.Repeat(Step.Watchdog, Manual.Contains(ManualStep.Watchdog) ? 1 : 0),
        .. Enumerable.Repeat(Step.Load, Board.WhyNoUpdates is null ? 1 : 0),
    ];

    /// <summary>The steps that this plan leaves out, so that a report does not pass for more than it is.</summary>
    public IEnumerable<Finding> Skipped =>
        Enum.GetValues<ManualStep>().Except(Manual).Select(step => step.ToString().ToLowerInvariant())
            .Select(step => new Finding(step, Verdict.Skipped, $"It needs a person: add --manual {step}."))
            .Concat(Board.WhyNoUpdates is { } why ? [new Finding(Step.Load, Verdict.Skipped, $"The board has no loader: {why}.")] : []);

    /// <summary>A longer file to be stored first. nanoff must replace it, as it must when a board is flashed again.</summary>
    public BoardStoredFile StaleCode(UpdateImage update) => new(TestFile.Code, new byte[Code(update).Length + TestFile.PieceBytes]);

    public BoardStoredFile[] Files(UpdateImage update, TlsPeer peer)
    {
        byte[] code = Code(update);
        (string Key, object Value)[] lines =
        [
            (PlanKey.Steps, string.Join(' ', Steps)),
            (PlanKey.UtcTicks, DateTime.UtcNow.Ticks),
            (PlanKey.PeerAddress, peer.EndPoint.Address),
            (PlanKey.PeerPort, peer.EndPoint.Port),
            (PlanKey.NameToLookUp, Dns.GetHostName()),
            (PlanKey.CodeDigest, Convert.ToBase64String(code.Chunk(TestFile.PieceBytes).Aggregate(new byte[32], HMACSHA256.HashData))),
            (PlanKey.PartBytes, string.Join(' ', update.Parts.Select(part => part.Length))),
            (PlanKey.QuotaBytes, Board.JournalKiB * 1024),
            (PlanKey.TxPin, Board.Pins.Tx),
            (PlanKey.RxPin, Board.Pins.Rx),
            (PlanKey.HeartbeatPin, Board.Pins.Heartbeat),
            (PlanKey.PulsePin, EdgeJumper.From),
            (PlanKey.SensorPin, EdgeJumper.To),
        ];
        return
        [
            new(TestFile.Code, code),

            // The firmware's parser knows PEM by the NUL at its end.
            new(TestFile.Authority, Encoding.ASCII.GetBytes(peer.AuthorityPem + "\n\0")),
            new(TestFile.Plan, Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line.Key}={line.Value}\n")))),
            new(TestFile.Progress, Content: null),
        ];
    }

    private byte[] Code(UpdateImage update) => Board.WhyNoUpdates is null ? update.Code : update.Code[..BytesWithoutLoader];
}
