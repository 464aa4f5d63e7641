using System.Text;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using GatewayFirmware;
using GatewayFirmware.Emulation;
using GatewayFirmware.Journal;
using GatewayFirmware.Time;

namespace Gait.Gateway.Replaying;

/// <summary>One replay's board. It boots just before the first input, and its clock follows the recording's.</summary>
/// <param name="home">The home.</param>
/// <param name="publish">Takes each message.</param>
/// <param name="flash">What <see cref="Stop"/> returned of an earlier run, to go on from there; null for a blank board.</param>
internal sealed class ReplayRun(Home home, Action<PublishedMessage> publish, byte[]? flash = null)
{
    private const int LeadMs = Millis.Second;

    /// <summary>Long enough for any pass to be overdue and any batch to be sent.</summary>
    private const int DrainMs = 5 * Millis.Minute;

    /// <summary>A longer silence is an outage of the recording. It is stepped over, not filled with health messages.</summary>
    private const long MaxSilenceMs = Millis.Day;

    private readonly byte[] _settings = DeviceSettings.Encode(home);
    private EmulatedBoard? _board;
    private long _offsetMs;
    private long _lastUtcMs;

    public EmulatedBoard Board => _board ?? throw new InvalidOperationException("The replay has had no input.");

    /// <summary>Prepares the board for input with that time stamp, and returns the stamp on the board's monotonic clock.</summary>
    public long MonotonicMs(long utcMs)
    {
        if (utcMs < WallClock.Year2000Ms + LeadMs || utcMs > WallClock.Year2200Ms - DrainMs)
        {
            throw new BadInputException(
                $"The recording holds the time {Timestamps.Format(utcMs)}. A gateway's clock runs from 2000 to 2199: correct the dates.");
        }

        if (_board is null)
        {
            // The same home and start give the same epoch, so replaying a file twice gives the same identities.
            byte[] seed = [.. Encoding.UTF8.GetBytes(home.Name), .. BitConverter.GetBytes(utcMs)];
            _board = new EmulatedBoard(_settings, new CallbackSubscriber(publish), Crc32.Extend(0, seed, 0, seed.Length));
            SavedFlash.Restore(flash ?? [], _board.Flash);
            SetClock(utcMs);

            // Wired sensors had warmed up before the recording began.
            _board.Start(flash is null && !home.HasPins ? "power" : "software");
        }
        else if (utcMs < _lastUtcMs - LeadMs || utcMs > _lastUtcMs + MaxSilenceMs)
        {
            _board.RunFor(DrainMs);
            SetClock(utcMs);
        }

        _lastUtcMs = utcMs;
        return utcMs - _offsetMs;
    }

    public void Finish() => _board?.RunFor(DrainMs);

    /// <summary>Shuts the gateway down, and returns its flash.</summary>
    public byte[] Stop()
    {
        Board.Gateway.Stop();
        return SavedFlash.Of(Board.Flash);
    }

    private void SetClock(long nextUtcMs)
    {
        Board.Clock.UtcMs = nextUtcMs - LeadMs;
        _offsetMs = Board.Clock.UtcMs - Board.Clock.NowMs;
    }
}
