using System;
using System.Threading;
using GatewayFirmware.Health;
using GatewayFirmware.Ports;
using GatewayFirmware.Updates;
using nanoFramework.Runtime.Native;

namespace GatewayFirmware.Esp32;

/// <summary>
/// Runs Core on an ESP32. When a nanoFramework program ends, the firmware waits for a debugger and does not restart,
/// so a failure of the main thread or the watch thread ends in a reboot.
/// </summary>
internal static class Program
{
    private const long LongestRestUs = 1_000_000;
    private const int PollMs = 50;
    private const int LedStepsPerSecond = 1000 / StatusLed.StepMs;

    /// <summary>Leaves nanoff time to connect to a board that fails at every start.</summary>
    private const int PauseBeforeRebootMs = 30_000;

    private const int NoteAttempts = 10;

    /// <summary>Not a local that the watch thread holds, so that its memory can be given up for a restart.</summary>
    private static Gateway? _gateway;

    private static Exception? _cause;

    // For the watch thread. A lambda that passed them would hold a stack frame in the heap for ever.
    private static Heartbeat? _heartbeat;
    private static StatusLed? _led;

    /// <summary>Any call needs heap, even the one that reboots. So this lets go of Core without a call, and tries until it succeeds.</summary>
    public static void Main()
    {
        try
        {
            Run();
        }
        catch (Exception e)
        {
            _gateway = null;
            _cause = e;
        }

        for (int attempt = 0; ; attempt++)
        {
            try
            {
                if (attempt < NoteAttempts)
                {
                    Explain(_cause!);

                    // RebootDevice returns before the board restarts.
                    attempt = NoteAttempts;
                }

                Power.RebootDevice();
            }
            catch (Exception)
            {
                // Another thread may be about to free some memory.
            }
        }
    }

    /// <summary>Returns only when the watch thread has failed.</summary>
    private static void Run()
    {
        var wiring = BoardFile.Parse(InternalFlash.ReadText(BoardFile.Name));
        var wake = new AutoResetEvent(false);
        var clock = new SystemClock();
        var receiver = new SerialReceiver(wiring, clock, wake);
        var pins = new SensorPins(wiring, clock, wake);
        var machine = new Machine();
        _led = new StatusLed(wiring.LedPin);
        var board = new Board(receiver, clock, new InternalFlash(wiring.QuotaBytes), new M2MqttLink(machine, wake), _led, machine)
        {
            Pins = pins,
            TimeLink = new TimeLink(),
            FreePins = wiring.FreePins,
            MaxSensors = wiring.MaxSensors(Machine.HasPsram),
            MaxUptimeDays = Machine.MaxUptimeDays,
            WhyNoUpdates = Machine.HasPsram
                ? "the board was flashed without the loader: run gait flash --update"
                : "the board has no PSRAM to load software into: update it with gait flash --update",
        };
        if (Updater.Present != null)
        {
            UpdaterPort.Attach(Updater.Present, board);
        }

        var gateway = new Gateway(board);
        _gateway = gateway;
        receiver.Open(gateway.Settings);
        MarkStart(board.Flash);
        _heartbeat = new Heartbeat(wiring.HeartbeatPin);
        new Thread(Watch).Start();

        while (_gateway != null)
        {
            pins.Suit(gateway.Settings);
            pins.AwaitBacklog();
            long latestUs = clock.MonotonicUs + LongestRestUs;
            long dueUs = gateway.Step();
            Rest(dueUs < latestUs ? dueUs : latestUs, clock, wake, receiver);
        }

        gateway.Stop();
    }

    private static void MarkStart(IFlash flash)
    {
        try
        {
            if (flash.Length(BoardFile.StartMark) < 0)
            {
                flash.Append(BoardFile.StartMark, new byte[1], 1);
            }
        }
        catch (Exception)
        {
            // A gateway goes on while its flash fails, and Core reports that.
        }
    }

    /// <summary>
    /// Waits for that time, or for news. A step with nothing to do costs more than a frame, so the port is polled in its
    /// place, in case bytes come without their event.
    /// </summary>
    private static void Rest(long untilUs, SystemClock clock, AutoResetEvent wake, SerialReceiver receiver)
    {
        long leftMs;
        do
        {
            leftMs = (untilUs - clock.MonotonicUs + 999) / 1000;
        }
        while (leftMs > 0 && !wake.WaitOne(leftMs < PollMs ? (int)leftMs : PollMs, false) && !receiver.HasBytes);
    }

    /// <summary>
    /// Core catches a stuck main loop from here. A native stall stops this thread too, and with it the heartbeat.
    /// </summary>
    private static void Watch()
    {
        try
        {
            for (int step = 0; _gateway != null; step = (step + 1) % LedStepsPerSecond)
            {
                if (step == 0)
                {
                    _gateway?.Watch();
                    if (_gateway is { HoldsHeartbeat: false })
                    {
                        _heartbeat!.Beat();
                    }
                }

                _led!.Advance();
                Thread.Sleep(StatusLed.StepMs);
            }
        }
        catch (Exception e)
        {
            _cause = e;
            _gateway = null;
        }
    }

    private static void Explain(Exception cause)
    {
        if (cause is OutOfMemoryException)
        {
            var flash = new InternalFlash(0);
            flash.Delete(Supervisor.NoteFile);
            flash.Append(Supervisor.NoteFile, new[] { (byte)RebootReason.LowMemory }, 1);
        }

        Console.WriteLine("The gateway stopped and will restart: " + (cause is OutOfMemoryException ? "out of memory." : cause.Message));
        Updater.Present?.NoteException(endsProgram: true);
        Thread.Sleep(Updater.Present is { WantsRestart: true } ? 0 : PauseBeforeRebootMs);
    }
}
