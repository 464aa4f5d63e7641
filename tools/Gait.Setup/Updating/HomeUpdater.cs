using System.Diagnostics;
using System.Text.Json.Nodes;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Updates;

namespace Gait.Setup.Updating;

/// <summary>Updates one home. It goes by what the gateway says, so a second run takes up where one stopped.</summary>
internal sealed class HomeUpdater(UpdateTarget target, UpdateJob job) : IAsyncDisposable
{
    /// <summary>With its order, a piece stays well inside the 4 KiB that a board takes in one TLS record.</summary>
    public const int PieceBytes = 2048;

    /// <summary>A power cut can spoil a piece, and that shows only at the end.</summary>
    private const int Transfers = 2;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMinutes(1);

    private readonly UpdateLink _link = new(target, job.TimeLimit);
    private readonly TrialMarks _marks = job.Keys.TrialsOf(job.Image.Version);
    private UpdateState? _state;

    /// <summary>The image has been started there, or is about to be.</summary>
    public bool HasBegunTrial { get; private set; }

    private UpdateState State => _state!;

    private string Version => job.Image.Version;

    /// <summary>Asks where the home stands, and changes nothing. Null when it needs the image, or has it on trial.</summary>
    public Task<UpdateOutcome?> SurveyAsync(CancellationToken cancel) => GuardAsync(() => AssessAsync(cancel));

    /// <summary>For a home that has been surveyed. Its turn may have come hours later, so it is asked again.</summary>
    /// <param name="mayInstall">Asked before each step. No keeps the image from being started.</param>
    /// <param name="isBack">Called when the new image has answered, though its trial goes on.</param>
    /// <param name="cancel">Stops the waiting. The gateway decides by itself.</param>
    public async Task<UpdateOutcome> RunAsync(Func<bool> mayInstall, Action isBack, CancellationToken cancel) =>
        (await GuardAsync(async () =>
        {
            if (HasBegunTrial)
            {
                await StepAsync("state", job.Patience, cancel);
            }
            else if (mayInstall() && await AssessAsync(cancel) is { } settled)
            {
                return settled;
            }

            return HasBegunTrial || await SendAsync(mayInstall, cancel)
                ? await AwaitVerdictAsync(isBack, cancel)
                : Outcome(UpdateResult.HeldBack, $"was left at {State.Version}.");
        }))!;

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    /// <summary>Makes a failure this home's outcome. A large fleet must not hold a connection for each home that waits its turn.</summary>
    private async Task<UpdateOutcome?> GuardAsync(Func<Task<UpdateOutcome?>> work)
    {
        try
        {
            UpdateOutcome? outcome = await work();
            if (outcome?.Result == UpdateResult.Current)
            {
                Mark(false);
            }

            return outcome;
        }
        catch (Exception e) when (e is JobFailedException or BadInputException or IOException or UnauthorizedAccessException)
        {
            bool isInDoubt = HasBegunTrial || (_state is null && !job.Retries && _marks.Has(target.Home));
            return !isInDoubt ? Outcome(UpdateResult.Failed, e.Message) : Outcome(
                UpdateResult.Undecided,
                $"{e.Message} It has started {Version}, and is not known to have kept it. If that has failed, the gateway goes back by "
                + "itself. Run this again in an hour, or go on without it with --retry.");
        }
        finally
        {
            await DisposeAsync();
        }
    }

    private async Task<UpdateOutcome?> AssessAsync(CancellationToken cancel)
    {
        await StepAsync("state", TimeSpan.Zero, cancel);
        if (!State.IsSettled && !(State.IsWaiting && State.Next != Version))
        {
            string tried = State.IsOnTrial ? State.Version : State.Next ?? State.Version;
            HasBegunTrial = tried == Version;
            return HasBegunTrial ? null : Outcome(UpdateResult.Failed, $"{tried} is on trial. Try again after its verdict.");
        }

        if (State.Version == Version)
        {
            return Outcome(UpdateResult.Current, $"runs {Version} already.");
        }

        if (State.RolledBack is { } earlier && earlier.Version == Version && !job.Retries)
        {
            return Outcome(UpdateResult.RolledBack, $"{earlier}. It runs {State.Version}. --retry sends it again.");
        }

        // A missing key is told now, and not when the home's turn comes.
        _ = Key();
        return null;
    }

    private async Task<bool> SendAsync(Func<bool> mayInstall, CancellationToken cancel)
    {
        byte[] code = job.Image.Code;
        for (int transfer = 1; mayInstall(); transfer++)
        {
            long attempt = State.Attempts + 1;
            await StepAsync("offer", job.Patience, cancel, job.Image.HeadFor(Key(), attempt));
            job.Note(target.Home, State.Received > 0 ? $"resuming {Version} at {100 * State.Received / code.Length}%." : $"sending {Version}.");
            for (int stalls = 0; State.Received < code.Length && mayInstall();)
            {
                int at = (int)State.Received;
                await StepAsync("piece", job.Patience, cancel, code[at..Math.Min(at + PieceBytes, code.Length)], at);
                stalls += State.Received > at ? 0 : 1;
                if (State.Next != Version || stalls > Transfers)
                {
                    throw new JobFailedException("The transfer does not advance. Somebody else may be sending an image to this home.");
                }

                job.Progress(target.Home, (double)State.Received / code.Length);
            }

            if (!mayInstall())
            {
                break;
            }

            // If the answer is lost, the order is repeated to an image that has started already. So the count of trials decides.
            HasBegunTrial = true;
            Mark(true);
            Reply reply = await AskAsync("install", job.Wait, cancel);
            HasBegunTrial = State.Attempts >= attempt;
            if (HasBegunTrial)
            {
                return true;
            }

            Mark(false);
            if (transfer == Transfers || State.Received > 0)
            {
                throw Refusal(reply);
            }
        }

        return false;
    }

    private async Task<UpdateOutcome> AwaitVerdictAsync(Action isBack, CancellationToken cancel)
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan Left() => job.Wait - Stopwatch.GetElapsedTime(start);

        job.Progress(target.Home, 1);
        for (bool told = false, wasWaiting = false; !State.IsSettled;)
        {
            if (State.IsOnTrial && !told)
            {
                told = true;
                isBack();
                job.Note(target.Home, $"{Version} has started, and is on trial until it has heard the home's sensors.");
            }

            if (State.IsWaiting && !wasWaiting)
            {
                job.Note(
                    target.Home,
                    $"{Version} lost the broker, restarted or heard nobody. {State.Version} runs until it can be given a fair trial.");
            }

            wasWaiting = State.IsWaiting;

            TimeSpan left = Left();
            if (left <= TimeSpan.Zero)
            {
                return Outcome(UpdateResult.Undecided, $"{Version} is still on trial. Run this again for its verdict.");
            }

            await _link.AwaitNewsAsync(left < PollInterval ? left : PollInterval, cancel);
            await StepAsync("state", Left(), cancel);
        }

        return State.Version == Version
            ? Outcome(UpdateResult.Current, $"{Version} has passed its trial.")
            : Outcome(UpdateResult.RolledBack, $"{State.RolledBack?.ToString() ?? $"{Version} was given up"}. It runs {State.Version}.");
    }

    private void Mark(bool isInDoubt)
    {
        if (_marks.Set(target.Home, isInDoubt) is { } reason)
        {
            job.Note(target.Home, $"its trial cannot be noted in the folder of keys, so a later run will not know of it: {reason}");
        }
    }

    private UpdateKey Key() => State.Board is { } board && UpdateKey.IsBoardId(board)
        ? job.Keys.Find(board)
        : throw new JobFailedException("The board has lost its update key. `gait flash --update` gives it a new one over USB.");

    private async Task StepAsync(string step, TimeSpan patience, CancellationToken cancel, byte[]? body = null, int at = 0)
    {
        if (await AskAsync(step, patience, cancel, body, at) is { Ok: false } refusal)
        {
            throw Refusal(refusal);
        }
    }

    private async Task<Reply> AskAsync(string step, TimeSpan patience, CancellationToken cancel, byte[]? body = null, int at = 0)
    {
        Reply reply = await _link.AskAsync(new JsonObject { ["step"] = step, ["at"] = at }, body ?? [], patience, cancel);
        _state = reply.Update ?? throw Refusal(reply);
        return reply;
    }

    private static JobFailedException Refusal(Reply reply) => new($"The gateway refused: {reply.Detail.TrimEnd('.')}.");

    private UpdateOutcome Outcome(UpdateResult result, string detail) =>
        new(target.Home, result, detail) { HasPassed = result == UpdateResult.Current && State.Attempts > 0 };
}
