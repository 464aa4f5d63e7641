using System.Diagnostics;
using System.IO.Ports;

namespace Gait.Device;

/// <summary>What a board prints, and its reset line.</summary>
internal interface IBoardConsole
{
    /// <summary>The next line, or null if none comes within that time.</summary>
    Task<string?> ReadLineAsync(TimeSpan limit, CancellationToken cancel);

    Task ResetAsync(CancellationToken cancel);
}

/// <summary>With no debugger attached, what a program prints comes as plain text on UART 0.</summary>
internal sealed class SerialConsole : IBoardConsole, IDisposable
{
    private const int Baud = 921_600;
    private static readonly TimeSpan ResetPulse = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    private readonly SerialPort _port;

    public SerialConsole(string portName)
    {
        _port = new SerialPort(portName, Baud) { ReadTimeout = (int)Poll.TotalMilliseconds };
        _port.Open();
    }

    public async Task<string?> ReadLineAsync(TimeSpan limit, CancellationToken cancel)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < limit;)
        {
            try
            {
                return await Task.Run(ReadLine, cancel);
            }
            catch (TimeoutException)
            {
                // The port keeps the start of a line for the next read.
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidOperationException
                                      || (e is OperationCanceledException && !cancel.IsCancellationRequested))
            {
                // The port goes away while the board is unplugged, and each system reports that differently.
                _port.Close();
                await Task.Delay(Poll, cancel);
            }
        }

        return null;
    }

    /// <summary>On a development board, RTS without DTR holds the chip in reset.</summary>
    public async Task ResetAsync(CancellationToken cancel)
    {
        try
        {
            _port.DtrEnable = false;
            _port.RtsEnable = true;
            await Task.Delay(ResetPulse, cancel);
            _port.DiscardInBuffer();
            _port.RtsEnable = false;
        }
        catch (Exception e) when (e is IOException or InvalidOperationException)
        {
            await Console.Error.WriteLineAsync("This port cannot reset the board. Press its EN button.");
        }
    }

    public void Dispose() => _port.Dispose();

    private string ReadLine()
    {
        if (!_port.IsOpen)
        {
            _port.Open();
        }

        return _port.ReadLine().TrimEnd('\r');
    }
}
