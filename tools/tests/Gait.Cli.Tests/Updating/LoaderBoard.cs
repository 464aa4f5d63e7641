using Gait.Gateway.Hosting;
using Gait.Model.Homes;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware;
using GatewayFirmware.Emulation;
using GatewayFirmware.Esp32;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Updates;
using QueuedReceiver = Gait.Gateway.Hosting.QueuedReceiver;

namespace Gait.Cli.Tests.Updating;

/// <summary>Core and the updater on emulated flash, in real time and on a real broker, with the files that `gait flash` writes.</summary>
internal sealed class LoaderBoard : IAsyncDisposable
{
    private readonly AutoResetEvent _wake = new(initialState: false);
    private readonly EmulatedMachine _machine = new(seed: 1) { ResetCause = "software" };
    private readonly HostClock _clock = new();
    private readonly QueuedReceiver _receiver = new();
    private readonly MqttLink _link;
    private readonly Task _running;
    private volatile GatewayFirmware.Gateway? _gateway;
    private volatile bool _stopping;

    public LoaderBoard(Home home, LoaderSetup setup, string? password = null)
    {
        // A firing of the line would keep the gateway busy for seconds, so a room sensor is the one that is heard.
        home = home with { Sensors = [.. home.Sensors, new Sensor("kitchen", "C9")] };
        Flash.Install(SettingsStore.InstalledFile, DeviceSettings.Encode(home, password));
        foreach (BoardStoredFile file in setup.HeadAndKey.Prepend(setup.Code))
        {
            Flash.Install(file.Name, file.Content!);
        }

        Loader = new HmacLoader(Flash, _machine);
        _link = new MqttLink(home.Broker, stateFolder: "", password: null, () => _wake.Set());
        _running = Task.Factory.StartNew(Run, TaskCreationOptions.LongRunning);
    }

    public EmulatedFlash Flash { get; } = new(1792 * 1024);

    public HmacLoader Loader { get; }

    public bool Online => _gateway?.Online == true;

    /// <summary>Whether a sensor is heard once an image is on trial.</summary>
    public bool IsInhabited { get; set; } = true;

    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _wake.Set();
        await _running;
        _link.Dispose();
    }

    private void Run()
    {
        while (!_stopping)
        {
            _link.Close();
            Flash.PowerIsOff = _machine.IsRebooting = false;
            Updater updater = Loader.Boot(_clock.MonotonicUs);
            var board = new Board(_receiver, _clock, Flash, new PoweredLink(_link, Flash), _machine, _machine);
            UpdaterPort.Attach(updater, board);
            _gateway = new GatewayFirmware.Gateway(board);
            for (bool heard = false; !_stopping && !_machine.IsRebooting && !Flash.PowerIsOff;)
            {
                if (!heard && IsInhabited && updater.IsOnTrial && Online)
                {
                    heard = true;
                    _receiver.Add(_clock.MonotonicUs, [0x44, 0xBB, 0x00, 0xFF]);
                }

                long dueUs = _gateway.Step();
                _wake.WaitOne(Flash.PowerIsOff ? 0 : (int)Math.Clamp((dueUs - _clock.MonotonicUs) / 1000, 0, 100));
            }
        }
    }
}
