using System.Threading.Channels;
using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Setup.Learning;

/// <summary>Learns while the installer walks and waves, telling them what to do next.</summary>
/// <param name="draft">Takes what is learned.</param>
/// <param name="air">The bursts.</param>
/// <param name="timeLimit">How long the line, and then each room sensor, may take.</param>
/// <param name="say">Speaks to the installer.</param>
internal sealed class LiveLearner(HomeDraft draft, ChannelReader<HeardBurst> air, TimeSpan timeLimit, Action<string> say)
{
    private readonly List<HeardBurst> _duringWalks = [];
    private WaveFinder? _waves;

    public async Task LearnLineAsync(CancellationToken cancel)
    {
        say($"Walk the line {LineFinder.WalksEachWay} times each way, unhurried, starting at {draft.Line.Sensors[0]}'s end. "
            + "Go 2 m past the last sensor, and wait 10 s before turning back.");
        LineFinder finder = draft.NewLineFinder();
        LineFinding finding = finder.Find();
        int walks = 0;
        bool Enough(HeardBurst burst)
        {
            _duringWalks.Add(burst);
            if (!finder.Hear(burst))
            {
                return false;
            }

            finding = finder.Find();
            if (finding.Best is { } best && best.Passes.Count > walks)
            {
                walks = best.Passes.Count;
                say($"  walks heard: {best.Forward} forward, {best.Return} return");
                if (walks >= 2 * LineFinder.WalksEachWay && finding.Doubt is not null)
                {
                    say($"  keep walking: {finding.Doubt}");
                }
            }

            return finding is { Doubt: null, Best: { Forward: >= LineFinder.WalksEachWay, Return: >= LineFinder.WalksEachWay } };
        }

        if (!await ListenAsync(Enough, cancel))
        {
            finding = finder.Find();
        }

        if (finding.Doubt is not null)
        {
            throw new JobFailedException($"The line was not found in {timeLimit.TotalSeconds:0} s: {finding.Doubt}");
        }

        say($"Found the line: {finding.Best}.");
        draft.SetLine(finding);
    }

    /// <summary>Sets aside what was heard while the installer stood at a prompt.</summary>
    public void CatchUp()
    {
        WaveFinder finder = Waves();
        while (air.TryRead(out HeardBurst? burst))
        {
            finder.Overhear(burst);
        }
    }

    /// <summary>Returns whether the sensor was singled out in time.</summary>
    public async Task<bool> LearnRoomAsync(Sensor sensor, CancellationToken cancel)
    {
        WaveFinder finder = Waves();
        finder.NextTurn();
        bool motion = sensor.Kind == SensorKind.Motion;
        bool isWired = draft.WasWired(sensor);
        say(!motion ? $"Open and close {sensor.Id} twice, 3 s between moves."
            : isWired ? $"Wave at {sensor.Id} once every 8 s until it is named, and keep still in between."
            : $"Wave at {sensor.Id} until it is named, about 40 s. If you are in its view now, step out for 15 s first.");
        bool Named(HeardBurst burst)
        {
            // Working a door also sets off the motion sensor beside it. A wired sensor is never on the air.
            if ((!motion && burst.State == "on" && burst.Address != sensor.Source) || (isWired && PinName.Parse(burst.Address) is null))
            {
                finder.Overhear(burst);
                return false;
            }

            if (finder.Hear(burst, sensor.Source) is not { } wave)
            {
                return false;
            }

            draft.Name(sensor, wave);
            say($"  {sensor.Id} is {wave.Address}");
            return true;
        }

        return await ListenAsync(Named, cancel);
    }

    private WaveFinder Waves()
    {
        if (_waves is null)
        {
            _waves = draft.NewWaveFinder();
            _duringWalks.ForEach(_waves.Overhear);
        }

        return _waves;
    }

    private async Task<bool> ListenAsync(Func<HeardBurst, bool> done, CancellationToken cancel)
    {
        await foreach (HeardBurst burst in air.ReadAllAsync(CancellationToken.None).Within(timeLimit, cancel))
        {
            if (done(burst))
            {
                return true;
            }
        }

        return false;
    }
}
