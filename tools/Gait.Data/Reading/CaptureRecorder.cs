using System.Threading.Channels;
using Gait.Model;
using Gait.Model.Recordings;
using Gait.Model.Records;

namespace Gait.Data.Reading;

/// <summary>Adds live reads to a capture file, in the background: a slow or full disk must not hold up the receiver.</summary>
internal sealed class CaptureRecorder : IAsyncDisposable
{
    private readonly Channel<SerialRead> _reads = Channel.CreateUnbounded<SerialRead>();
    private readonly Task _writing;

    public CaptureRecorder(string path, Action<string> notice)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new BadInputException($"\"{path}\" cannot be the capture. Name a file.");
        }

        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !IsPlainCapture(path))
        {
            throw new BadInputException($"{path} exists and is not a plain-text capture, so nothing is added to it. Name a new file.");
        }

        PrivateFile.Restrict(path);
        FileStream file = PrivateFile.Open(path, FileMode.Append, FileShare.ReadWrite);
        _writing = Task.Run(() => WriteAsync(file, notice));
    }

    public void Add(SerialRead read) => _reads.Writer.TryWrite(read);

    public async ValueTask DisposeAsync()
    {
        _reads.Writer.TryComplete();
        await _writing;
    }

    private static bool IsPlainCapture(string path)
    {
        // Compressed and UTF-16 captures can be read, but plain lines added to them could not.
        using FileStream file = File.OpenRead(path);
        byte[] start = new byte[2];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        try
        {
            return start.All(value => value is not (0 or 0x1F or 0xFF)) && Recording.Detect(path) == RecordingKind.Capture;
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    private async Task WriteAsync(FileStream file, Action<string> notice)
    {
        try
        {
            await using var writer = new StreamWriter(file);

            // An earlier run may have been cut off in the middle of a line.
            string separator = file.CanSeek && file.Length > 0 ? "\n" : "";
            await foreach (SerialRead read in _reads.Reader.ReadAllAsync())
            {
                await writer.WriteAsync(separator);
                separator = "";
                CaptureFile.Write(writer, [read]);
                await writer.FlushAsync();
            }
        }
        catch (IOException e)
        {
            _reads.Writer.TryComplete();
            notice($"The capture has stopped: {e.Message.TrimEnd('.')}. Walks are still measured.");
        }
    }
}
