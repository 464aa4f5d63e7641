using System.Text;
using Gait.Gateway.Hosting;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Setup.Flashing.Boards;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

/// <summary>A flashed gateway on the virtual board, in a simulated flat in which the test can walk and wave.</summary>
internal sealed class VirtualFlat : IAsyncDisposable
{
    private const int WaveMs = 45_000;

    private readonly GatewayHost _host;
    private readonly Simulator _truth;
    private int _listens;
    private int _healths;

    private VirtualFlat(Home flashed, Simulator truth, string stateFolder, string? password)
    {
        _truth = truth;

        // Playing two scripts moves the gateway's clock on by about ten minutes, which is as far off as `check` allows. So it starts behind.
        long startUtcMs = DateTimeOffset.UtcNow.AddMinutes(-4).ToUnixTimeMilliseconds();
        var options = new HostOptions { Password = password, Accepted = Note, StartUtcMs = startUtcMs, FreePins = BoardProfiles.BuiltIn[0].FreePins };
        _host = new GatewayHost(flashed, stateFolder, options);
    }

    /// <summary>A time at which the next script can start.</summary>
    public long SoonMs => _host.UtcMs + 20_000;

    public static async Task<VirtualFlat> StartAsync(Home flashed, Simulator truth, TempFolder folder, string? password = null)
    {
        var flat = new VirtualFlat(flashed, truth, folder.PathOf("board"), password);
        flat._host.Start();
        await Eventually.TrueAsync(() => flat._host.Online && flat._healths > 0, () => "the gateway did not connect");
        return flat;
    }

    public static IEnumerable<Movement> Wave(long fromMs, string sensor) =>
        Enumerable.Range(0, WaveMs / 500).Select(step => new Motion(fromMs + (step * 500), sensor));

    public static IEnumerable<Movement> WorkDoor(long fromMs, string sensor) =>
        Enumerable.Range(0, 4).Select(move => new Motion(fromMs + (move * 3000), sensor, Active: move % 2 == 0));

    public Task PlayAsync(IEnumerable<Movement> script) => _host.PlayAsync(_truth.Reads(script));

    /// <summary>Starts a command, and plays the script once the command has made the gateway listen.</summary>
    public async Task<GaitRun> WhileListeningAsync(Func<Task<GaitRun>> command, Func<long, IEnumerable<Movement>> script)
    {
        int before = _listens;
        Task<GaitRun> run = Task.Run(command);
        await Eventually.TrueAsync(() => _listens > before || run.IsCompleted, () => "the gateway was not asked to listen");
        await PlayAsync(script(SoonMs));
        return await run;
    }

    public ValueTask DisposeAsync() => _host.DisposeAsync();

    private void Note(string topic, byte[] payload)
    {
        if (topic.EndsWith(Topics.Health, StringComparison.Ordinal))
        {
            Interlocked.Increment(ref _healths);
        }
        else if (Encoding.UTF8.GetString(payload).Contains("\"listening\""))
        {
            Interlocked.Increment(ref _listens);
        }
    }
}
