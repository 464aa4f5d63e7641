using GatewayFirmware.Time;

namespace GatewayFirmware.Gait;

/// <summary>
/// Knows how often each sensor of the line fires outside a pass, and says whether such strays could well have made a walk.
/// Its counts fade with time, so each is the number of events in about its memory. Somebody who lingers near the line sets it off
/// too, so the time in which a sensor outside it shows a person is left out: nothing is counted then, and nothing fades.
/// </summary>
internal sealed class StrayWatch(int sensors)
{
    /// <summary>Strays of three sensors within this time are a cluster, as after a dip in their supply or in a gust of warm air.</summary>
    public const int ClusterMs = 8000;

    /// <summary>Counts are kept in this fraction of an event.</summary>
    private const int Fine = 4096;

    private const int StrayMemoryMs = 20 * Millis.Minute;
    private const int MostStrays = 200 * Fine;
    private const int MostClusters = 32 * Fine;

    /// <summary>A second count has this memory, so that the first minute of a disturbance is recognised too.</summary>
    private const int FreshMemoryMs = Millis.Minute;

    private const int FadeStepMs = 5000;

    /// <summary>How long a firing outside the line shows a person.</summary>
    private const int PersonMs = 20_000;

    /// <summary>Chance walks are counted in this fraction of a walk a day.</summary>
    private const int OneADay = 10_000;

    // Each kind of pass may let through one chance walk in 50 days, and one more for every 125 complete walks.
    private const int AllowedAlways = OneADay / 50;
    private const int AllowedPerWalk = OneADay / 125;

    /// <summary>
    /// A cluster is in order and at an even pace about this seldom, for each <see cref="ClusterMs"/> that a walk may take.
    /// A line of three is judged four times as mildly, because the flag would leave it no walk at all.
    /// </summary>
    private const int ClustersPerWalk = 6;

    private const int ClustersPerWalkOfLineOfThree = 24;

    private readonly int[] _strays = new int[sensors];
    private readonly int[] _freshStrays = new int[sensors];

    private int _noisyPlaces;
    private int _clustersADay;
    private int _walksADay;
    private long _fadedMs;

    /// <summary>The last firing outside the line, until the line fires more than <see cref="PersonMs"/> after it.</summary>
    private long _personMs = Millis.LongAgo;

    /// <summary>Whether its sensor keeps firing by itself, which makes it the first suspect when a pass does not fit.</summary>
    public bool IsNoisy(int place) => (_noisyPlaces & (1 << place)) != 0;

    public void SetNoisy(int place, bool isNoisy) => _noisyPlaces = (_noisyPlaces & ~(1 << place)) | (isNoisy ? 1 << place : 0);

    /// <summary>A sensor outside the line has seen somebody.</summary>
    public void NotePerson(long atMs)
    {
        _fadedMs += atMs - _personMs < PersonMs ? atMs - _personMs : PersonMs;
        _personMs = atMs;
    }

    /// <summary>Counts a firing as a stray, until a pass accounts for it.</summary>
    public void NoteFiring(int place, long atMs)
    {
        _personMs = atMs - _personMs > PersonMs ? Millis.LongAgo : _personMs;
        long sinceMs = atMs - _fadedMs;
        if (sinceMs >= FadeStepMs)
        {
            _fadedMs = atMs;
            _clustersADay = Faded(_clustersADay, sinceMs, Millis.Day);
            _walksADay = Faded(_walksADay, sinceMs, Millis.Day);
            for (int i = 0; i < _strays.Length; i++)
            {
                _strays[i] = Faded(_strays[i], sinceMs, StrayMemoryMs);
                _freshStrays[i] = Faded(_freshStrays[i], sinceMs, FreshMemoryMs);
            }
        }

        Add(place, Fine);
    }

    /// <summary>Takes back a firing that has turned out to be part of a pass.</summary>
    public void Excuse(int place) => Add(place, -Fine);

    /// <summary>Counts a pass's firings as strays after all, since it gave no believable walk.</summary>
    public void Recount(Pass pass)
    {
        for (int i = 0; i < pass.Count; i++)
        {
            Add(pass.Firings[i].Place, Fine);
        }

        if (pass.IsDisturbed && !IsNoisy(pass.Firings[0].Place))
        {
            NoteCluster();
        }
    }

    public void NoteCluster() => _clustersADay = Integers.Min(_clustersADay + Counted(Fine), MostClusters);

    public void NoteCompleteWalk() => _walksADay += Fine;

    /// <summary>Whether strays make too many walks like this one: with as many sensors, at as even a pace, and no slower.</summary>
    /// <param name="pass">Three or four firings.</param>
    /// <param name="durationMs">The longest time from the first firing to the last that counts as alike.</param>
    /// <param name="evenPercent">The share of that time in which a middle sensor may fire for the pace to count as even.</param>
    public bool CouldHaveMade(Pass pass, int durationMs, int evenPercent)
    {
        int least = CommonFreshStrays();

        // Independent strays: the first sensor fires, and each of the others then happens to fire in its window.
        long chanceADay = (long)Integers.Max(_strays[pass.Firings[0].Place], least) * (Millis.Day / StrayMemoryMs) * OneADay / Fine;
        for (int i = 1; i < pass.Count; i++)
        {
            int windowMs = i == pass.Count - 1 ? durationMs / i : durationMs * evenPercent / 100;
            chanceADay = chanceADay * Integers.Max(_strays[pass.Firings[i].Place], least) / Fine * windowMs / StrayMemoryMs;
        }

        // Either direction would do, and so would any other three sensors of four.
        chanceADay *= pass.Count < _strays.Length ? 2 * Pass.MaxSensors : 2;
        if (pass.HiddenPlace >= 0)
        {
            // Chance must also have set off the missing sensor just then, whereas for a real walk that is why it is missing.
            int strays = Integers.Max(_strays[pass.HiddenPlace], least);
            long asWell = chanceADay * strays / Fine * (PassDetector.BlindMs + durationMs) / StrayMemoryMs;
            chanceADay = asWell < chanceADay ? asWell : chanceADay;
        }

        if (pass.Count < Pass.MaxSensors)
        {
            int clustersPerWalk = pass.IsComplete ? ClustersPerWalkOfLineOfThree : ClustersPerWalk;
            chanceADay += (long)_clustersADay * OneADay / Fine / clustersPerWalk * durationMs / ClusterMs;
        }

        return chanceADay > AllowedAlways + ((long)AllowedPerWalk * _walksADay / Fine);
    }

    /// <summary>
    /// The rate at which the whole line has strayed in the last minute, as a count over the long memory. The busiest sensor is left
    /// out, since one bad sensor makes no walk, and so is one more stray, which somebody who turned back would leave.
    /// </summary>
    private int CommonFreshStrays()
    {
        int all = 0;
        int most = 0;
        foreach (int strays in _freshStrays)
        {
            all += strays;
            most = Integers.Max(most, strays);
        }

        return Integers.Min((all - most - Fine) / (_freshStrays.Length - 1) * (StrayMemoryMs / FreshMemoryMs), MostStrays);
    }

    private void Add(int place, int strays)
    {
        _strays[place] = Integers.Clamp(_strays[place] + Counted(strays), 0, MostStrays);
        _freshStrays[place] = Integers.Clamp(_freshStrays[place] + Counted(strays), 0, MostStrays);
    }

    private int Counted(int events) => _personMs == Millis.LongAgo ? events : 0;

    private static int Faded(int count, long sinceMs, long memoryMs) => sinceMs >= memoryMs ? 0 : count - (int)(count * sinceMs / memoryMs);
}
