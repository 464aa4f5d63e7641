using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Gateway.Hosting;

/// <summary>Reads a receiver on a thread of its own, so that nothing delays a read, and reopens a port that comes back.</summary>
internal sealed class SerialPump : IDisposable
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(1);

    private readonly string _device;
    private readonly ReceiverModel _model;
    private readonly Action<byte[]> _deliver;
    private readonly Action<string> _notice;
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;

    /// <summary>The port must be there at the start, so that a mistyped name is an error and not a long silence.</summary>
    public SerialPump(string device, ReceiverModel model, Action<byte[]> deliver, Action<string> notice)
    {
        _device = device;
        _model = model;
        _deliver = deliver;
        _notice = notice;
        ReceiverPort port = ReceiverPort.Open(device, model);
        _thread = new Thread(() => Pump(port)) { Name = "receiver", IsBackground = true, Priority = ThreadPriority.AboveNormal };
        _thread.Start();
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
    }

    private void Pump(ReceiverPort? port)
    {
        for (; port is not null; port = Reopen())
        {
            _notice($"Listening to the receiver on {_device}.");
            try
            {
                while (true)
                {
                    _deliver(port.Read(_stop.Token));
                }
            }
            catch (IOException e)
            {
                _notice($"{e.Message} No walk is measured until it is back.");
            }
            catch (OperationCanceledException)
            {
                return;
            }
            finally
            {
                port.Dispose();
            }
        }
    }

    private ReceiverPort? Reopen()
    {
        string? said = null;
        while (!_stop.Token.WaitHandle.WaitOne(RetryEvery))
        {
            try
            {
                return ReceiverPort.Open(_device, _model);
            }
            catch (BadInputException)
            {
                // Still unplugged.
            }
            catch (JobFailedException e)
            {
                if (e.Message != said)
                {
                    _notice(said = e.Message);
                }
            }
        }

        return null;
    }
}
