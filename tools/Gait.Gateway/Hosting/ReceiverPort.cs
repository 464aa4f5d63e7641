using System.IO.Ports;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Gateway.Hosting;

/// <summary>A receiver on one of this computer's serial ports.</summary>
internal sealed class ReceiverPort : IDisposable
{
    private const int NotATerminal = 25;

    private readonly SerialPort _port;
    private readonly byte[] _buffer = new byte[256];

    private ReceiverPort(SerialPort port) => _port = port;

    /// <summary>No such port is a <see cref="BadInputException"/>, and a busy one a <see cref="JobFailedException"/>.</summary>
    public static ReceiverPort Open(string device, ReceiverModel model)
    {
        var port = new SerialPort { BaudRate = model == ReceiverModel.Mr26a ? 9600 : 4800 };
        try
        {
            port.PortName = device;
            port.Open();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            port.Dispose();
            throw Explain(device, e);
        }

        try
        {
            // An MR26A draws its power from the port.
            port.DtrEnable = true;
            port.RtsEnable = true;
        }
        catch (IOException)
        {
            // Pseudo-terminals and some adapters have no modem lines.
        }

        return new ReceiverPort(port);
    }

    /// <summary>Blocks until bytes arrive. Throws <see cref="IOException"/> once unplugged. Cancelling closes the port.</summary>
    public byte[] Read(CancellationToken cancel)
    {
        // A read timeout would be simpler, but bytes that arrive just as it expires can be lost.
        using CancellationTokenRegistration closing = cancel.Register(Dispose);
        try
        {
            int count = _port.BaseStream.Read(_buffer, 0, _buffer.Length);
            return count > 0 ? _buffer[..count] : throw new EndOfStreamException();
        }
        catch (Exception e) when (e is IOException or InvalidOperationException or UnauthorizedAccessException
            or OperationCanceledException or TimeoutException)
        {
            cancel.ThrowIfCancellationRequested();
            throw new IOException($"The receiver's port {_port.PortName} has gone. Check its cable.", e);
        }
    }

    public void Dispose()
    {
        try
        {
            lock (_port)
            {
                _port.Dispose();
            }
        }
        catch (IOException)
        {
            // Closing drains the port, which fails when it is already gone.
        }
    }

    private static Exception Explain(string device, Exception cause)
    {
        string[] known = SerialPort.GetPortNames();
        bool exists = OperatingSystem.IsWindows() ? known.Contains(device, StringComparer.OrdinalIgnoreCase) : Path.Exists(device);
        if (!exists)
        {
            string ports = known.Length == 0 ? "none" : string.Join(", ", known.Order(StringComparer.Ordinal));
            return new BadInputException(
                $"There is no serial port {device}. Plug the receiver in. This computer's ports: {ports}.", cause);
        }

        // On Unix every failure to open is "access denied", with the error number inside.
        return cause is UnauthorizedAccessException && !Directory.Exists(device) && cause.InnerException?.HResult != NotATerminal
            ? new JobFailedException(
                $"Cannot open {device}. Close any program that is using it, and on Linux join the group dialout.", cause)
            : new BadInputException($"{device} is not a serial port. Name one such as /dev/ttyUSB0 or COM3.", cause);
    }
}
