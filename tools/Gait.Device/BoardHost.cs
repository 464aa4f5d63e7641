using System.IO.Ports;
using System.Runtime.CompilerServices;
using Gait.Model;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Device;

/// <summary>
/// A board that has the firmware. With no debugger attached, what a program prints comes as plain text on UART 0.
/// </summary>
internal sealed class BoardHost(string portName, string? nanoffPath) : IDeviceHost
{
    private const int Baud = 921_600;
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan ResetPulse = TimeSpan.FromMilliseconds(200);

    public async IAsyncEnumerable<string> RunAsync(DeviceProgram program, [EnumeratorCancellation] CancellationToken cancel)
    {
        NanoffResult result = await NanoffProcess.Locate(nanoffPath).RunAsync(
            NanoffCall.Deploy(portName, program.Image.FullPath), cancel);
        if (!result.Succeeded)
        {
            throw new JobFailedException($"The image was not deployed. {NanoffCures.For(result, portName)}\n{result.Output}");
        }

        using var port = new SerialPort(portName, Baud) { ReadTimeout = (int)LongestSilence.TotalMilliseconds };
        port.Open();
        await ResetAsync(port, cancel);
        while (await Task.Run(() => NextLine(port), cancel).WaitAsync(cancel) is { } line)
        {
            yield return line;
        }
    }

    /// <summary>
    /// The program began before the port was open. On a development board, RTS without DTR holds the chip in reset.
    /// </summary>
    private static async Task ResetAsync(SerialPort port, CancellationToken cancel)
    {
        try
        {
            port.DtrEnable = false;
            port.RtsEnable = true;
            await Task.Delay(ResetPulse, cancel);
            port.DiscardInBuffer();
            port.RtsEnable = false;
        }
        catch (IOException)
        {
            await Console.Error.WriteLineAsync("This port cannot reset the board. Press its EN button.");
        }
    }

    private static string? NextLine(SerialPort port)
    {
        try
        {
            return port.ReadLine().TrimEnd('\r');
        }
        catch (TimeoutException)
        {
            return null;
        }
    }
}
