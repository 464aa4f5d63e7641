namespace Gait.Setup.Updating;

/// <summary>
/// Updates a fleet: a few homes first, and the others once those have kept the image. After a rollback anywhere, no further home
/// starts it, in this run or a later one. Neither does one while a home that has started it is silent.
/// </summary>
/// <param name="job">The image and the limits.</param>
/// <param name="firstHomes">How many must have passed the trial before the others get the image.</param>
/// <param name="report">Gets each home's outcome as soon as it is known, one at a time.</param>
internal sealed class Rollout(UpdateJob job, int firstHomes, Action<UpdateOutcome> report)
{
    /// <summary>Homes that may be between the first piece and the new image's first answer.</summary>
    private const int AtOnce = 16;

    private readonly List<UpdateOutcome> _outcomes = [];

    private bool HasRollback => Count(outcome => outcome.Result == UpdateResult.RolledBack) > 0;

    private bool HasUndecided => Count(outcome => outcome.Result == UpdateResult.Undecided) > 0;

    private int Passed => Count(outcome => outcome.HasPassed);

    public async Task<IReadOnlyList<UpdateOutcome>> RunAsync(IReadOnlyList<UpdateTarget> targets, CancellationToken cancel)
    {
        HomeUpdater[] homes = [.. targets.Select(target => new HomeUpdater(target, job))];
        var surveyed = new UpdateOutcome?[homes.Length];
        var limit = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancel };
        await Parallel.ForAsync(0, homes.Length, limit, async (i, token) => surveyed[i] = await homes[i].SurveyAsync(token));
        surveyed.OfType<UpdateOutcome>().ToList().ForEach(Add);

        // Trials that an earlier run began come first. A home that turns out to be out of reach gives its place to the next.
        var waiting = new Queue<HomeUpdater>(homes.Where((_, i) => surveyed[i] is null).OrderByDescending(home => home.HasBegunTrial));
        while (waiting.Count > 0 && !HasRollback && !HasUndecided && Passed < firstHomes)
        {
            int needed = Math.Min(firstHomes - Passed, waiting.Count);
            await RunAsync([.. Enumerable.Range(0, needed).Select(_ => waiting.Dequeue())], mayGoOn: true, cancel);
        }

        await RunAsync([.. waiting], mayGoOn: Passed >= firstHomes && !HasUndecided, cancel);
        return _outcomes;
    }

    private async Task RunAsync(HomeUpdater[] homes, bool mayGoOn, CancellationToken cancel)
    {
        using var places = new SemaphoreSlim(AtOnce);
        async Task UpdateAsync(HomeUpdater home)
        {
            await places.WaitAsync(cancel);
            int held = 1;
            void Leave()
            {
                if (Interlocked.Exchange(ref held, 0) == 1)
                {
                    places.Release();
                }
            }

            try
            {
                Add(await home.RunAsync(() => mayGoOn && !HasRollback, Leave, cancel));
            }
            finally
            {
                Leave();
            }
        }

        await Task.WhenAll(homes.Select(UpdateAsync));
    }

    private int Count(Func<UpdateOutcome, bool> matches)
    {
        lock (_outcomes)
        {
            return _outcomes.Count(matches);
        }
    }

    private void Add(UpdateOutcome outcome)
    {
        lock (_outcomes)
        {
            _outcomes.Add(outcome);
            report(outcome);
        }
    }
}
