using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Simulation.Homes;

/// <summary>The receiver and its wire: copies become bytes at the baud rate, and bytes become reads.</summary>
internal static class SerialLine
{
    public static IEnumerable<SerialRead> Deliver(RadioModel model, ReceiverModel receiver, IEnumerable<Copy> copies, int seed)
    {
        var random = new SeededRandom(seed, "serial line");
        double byteMs = 10 * 1000.0 / (receiver == ReceiverModel.Mr26a ? 9600 : 4800);
        double wireMs = double.MinValue;
        long readMs = long.MinValue;
        var unread = new List<byte>();
        foreach ((double atMs, byte[] bytes) in Output(model, receiver, copies, seed))
        {
            wireMs = Math.Max(wireMs, atMs);
            double wholeMs = wireMs + (bytes.Length * byteMs);
            double lateMs = random.Between(0, model.JitterMs);
            foreach (byte value in bytes)
            {
                wireMs += byteMs;
                long dueMs = model.PollMs == 0
                    ? (long)Math.Round(wholeMs + lateMs)
                    : (long)Math.Ceiling((wireMs + lateMs) / model.PollMs) * model.PollMs;
                if (dueMs > readMs && unread.Count > 0)
                {
                    yield return new SerialRead(readMs, [.. unread]);
                    unread.Clear();
                }

                readMs = Math.Max(readMs, dueMs);
                if (!random.Chance(model.ByteLoss))
                {
                    unread.Add(value);
                }
            }
        }

        if (unread.Count > 0)
        {
            yield return new SerialRead(readMs, [.. unread]);
        }
    }

    // The receiver can forward a frame only once it has heard all of it.
    private static IEnumerable<(double AtMs, byte[] Bytes)> Output(
        RadioModel model, ReceiverModel receiver, IEnumerable<Copy> copies, int seed)
    {
        var random = new SeededRandom(seed, "receiver");
        double meanWaitMs = TimeSpan.MillisecondsPerHour / model.JunkPerHour;
        double? junkMs = null;
        foreach (Copy copy in copies)
        {
            for (junkMs ??= copy.EndMs + random.Wait(meanWaitMs); junkMs < copy.EndMs; junkMs += random.Wait(meanWaitMs))
            {
                yield return (junkMs.Value, [.. Enumerable.Range(0, 1 + random.Below(6)).Select(_ => (byte)random.Below(256))]);
            }

            byte[] frame = copy.Code.Frame(receiver);
            if (!random.Chance(model.Loss) && !copy.Spoiled)
            {
                yield return (copy.EndMs, frame);
            }
            else if (frame.Length > 0 && random.Chance(model.GarbledShare) && Garble(frame, copy.Code, receiver, random) is { } garbled)
            {
                yield return (copy.EndMs, garbled);
            }
        }
    }

    // Bits go wrong on the air, where each byte travels with its complement. A W800 forwards whatever it heard. An MR26A
    // sends no complements, and is taken to drop a frame in which they disagree.
    private static byte[]? Garble(byte[] clean, X10Code code, ReceiverModel receiver, SeededRandom random)
    {
        byte[] heard = code.Frame(ReceiverModel.W800);
        for (int flips = 1 + random.Below(3); flips > 0; flips--)
        {
            heard[random.Below(heard.Length)] ^= (byte)(1 << random.Below(8));
        }

        if (receiver == ReceiverModel.Mr26a)
        {
            bool agree = (heard[0] ^ heard[1]) == 0xFF && (heard[2] ^ heard[3]) == 0xFF;
            heard = agree ? new X10Code(heard[0], heard[2], Security: false).Frame(receiver) : clean;
        }

        return heard.AsSpan().SequenceEqual(clean) ? null : heard;
    }
}
