using System.Runtime.CompilerServices;
using Gait.Model;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Device;

/// <summary>A board that has the firmware, behind nanoff and a serial port.</summary>
internal sealed class BoardHost(string portName, string? nanoffPath) : IDeviceHost
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(30);

    public async IAsyncEnumerable<string> RunAsync(DeviceProgram program, [EnumeratorCancellation] CancellationToken cancel)
    {
        using SerialConsole console = await StartAsync(program, cancel);
        while (await console.ReadLineAsync(LongestSilence, cancel) is { } line)
        {
            yield return line;
        }
    }

    /// <summary>Deploys the program, and resets the board, since the program began before the port was open.</summary>
    public async Task<SerialConsole> StartAsync(DeviceProgram program, CancellationToken cancel)
    {
        await CallAsync(NanoffCall.Deploy(portName, program.Image.FullPath), "The image was not deployed.", cancel);
        var console = new SerialConsole(portName);
        await console.ResetAsync(cancel);
        return console;
    }

    public Task StoreAsync(BoardStoredFile[] files, CancellationToken cancel) =>
        CallAsync(NanoffCall.Store(portName, files), "nanoff did not store the files.", cancel);

    private async Task CallAsync(NanoffCall call, string failure, CancellationToken cancel)
    {
        NanoffResult result = await NanoffProcess.Locate(nanoffPath).RunAsync(call, cancel);
        if (!result.Succeeded)
        {
            throw new JobFailedException($"{failure} {NanoffCures.For(result, portName)}\n{result.Output}");
        }
    }
}
