using System;
using System.IO;
using System.Reflection;
using System.Security.Cryptography;
using GatewayFirmware.Esp32;

namespace GatewayFirmware.SelfTest;

/// <summary>The steps on files. They write only files of their own, and go piece by piece, since a board may have no PSRAM.</summary>
internal static class FlashSteps
{
    public const string Scratch = TestFile.Prefix + "scratch";

    /// <summary>About the size of a walk in the journal.</summary>
    public const int RecordBytes = 32;

    private const int SmallBytes = 200;
    private const int DigestBytes = 32;
    private const int Appends = 200;
    private const int BlockBytes = 4096;

    /// <summary>The journal keeps to about this many files.</summary>
    private const int JournalFiles = 64;

    /// <summary>The gateway's files that count against the quota begin so.</summary>
    private const string GatewayPrefix = "gg-";

    public static void CheckStoredCode(Plan plan)
    {
        bool whole = DigestOf(TestFile.Code) == plan.Text(PlanKey.CodeDigest);
        Program.Judge(
            whole,
            $"nanoff replaced a longer file with {FlashFiles.Length(TestFile.Code)} bytes, which are {(whole ? "right" : "wrong")}.");
    }

    public static void WriteAndRewrite()
    {
        DeleteAll(Scratch);
        int largeBytes = FlashFiles.Length(TestFile.Code);
        Rewrite(SmallBytes);
        Rewrite(largeBytes);
        Program.Judge(true, $"Files of {SmallBytes} and {largeBytes} bytes were written, overwritten, shortened and deleted.");
    }

    public static void TimeAppendsAndACollection()
    {
        int longestMs = 0;
        var all = new Stopwatch();
        for (int i = 0; i < Appends; i++)
        {
            var one = new Stopwatch();
            FlashFiles.Append(Scratch, new byte[RecordBytes], RecordBytes);
            int ms = one.Ms;
            longestMs = ms > longestMs ? ms : longestMs;
        }

        Program.Say(Word.Figure, $"An append takes {all.Ms / Appends} ms on average, and the longest of {Appends} took {longestMs} ms.");
        DeleteAll(Scratch);
        var collection = new Stopwatch();
        nanoFramework.Runtime.Native.GC.Run(true);
        Program.Say(Word.Figure, $"A collection takes {collection.Ms} ms.");
    }

    /// <summary>Takes what the gateway's files have left of the quota, and then appends to every file, which needs spare blocks.</summary>
    public static void FillQuota(Plan plan)
    {
        int quotaBlocks = plan.Number(PlanKey.QuotaBytes) / BlockBytes;
        int fileBlocks = (quotaBlocks + JournalFiles - 1) / JournalFiles;
        int freeBlocks = quotaBlocks - BlocksOf(GatewayPrefix) - BlocksOf(TestFile.Code);

        // littlefs keeps pointers in each block of a file, and the last append must fit too.
        var block = new byte[BlockBytes - (2 * RecordBytes)];
        try
        {
            for (int i = 0; i < freeBlocks; i++)
            {
                FlashFiles.Append(Scratch + (i / fileBlocks), block, block.Length);
            }

            for (int i = 0; i < freeBlocks; i += fileBlocks)
            {
                FlashFiles.Append(Scratch + (i / fileBlocks), block, RecordBytes);
            }

            Program.Judge(true, $"The quota of {quotaBlocks * BlockBytes / 1024} KiB was filled, and appends still worked.");
        }
        catch (IOException)
        {
            Program.Judge(false, $"The flash was full after {BlocksOf(Scratch)} of the {freeBlocks} blocks that the quota still allows.");
        }
        finally
        {
            DeleteAll(Scratch);
        }
    }

    /// <summary>Does what the loader does at each start.</summary>
    public static void LoadCode(Plan plan)
    {
        var checking = new Stopwatch();
        byte[] code = FlashFiles.ReadAll(TestFile.Code);
        HMACSHA256.HashData(new byte[DigestBytes], code);
        string text = $"Reading and authenticating {code.Length} bytes takes {checking.Ms} ms.";
        int at = 0;
        foreach (string size in plan.Text(PlanKey.PartBytes).Split(' '))
        {
            var part = new byte[int.Parse(size)];
            Array.Copy(code, at, part, 0, part.Length);
            at += part.Length;
            var loading = new Stopwatch();
            var assembly = Assembly.Load(part);
            text += $" {assembly.GetName().Name} loads in {loading.Ms} ms.";
        }

        Program.Judge(true, text);
    }

    public static void DeleteAll(string prefix)
    {
        foreach (string path in Directory.GetFiles(FlashFiles.Root))
        {
            if (Path.GetFileName(path).StartsWith(prefix))
            {
                File.Delete(path);
            }
        }
    }

    private static int BlocksOf(string prefix)
    {
        int blocks = 0;
        foreach (string path in Directory.GetFiles(FlashFiles.Root))
        {
            string name = Path.GetFileName(path);
            blocks += name.StartsWith(prefix) ? (FlashFiles.Length(name) + BlockBytes - 1) / BlockBytes : 0;
        }

        return blocks;
    }

    private static void Rewrite(int bytes)
    {
        WriteAndCheck("written", bytes, FileMode.CreateNew);
        WriteAndCheck("overwritten", bytes, FileMode.Open);
        WriteAndCheck("shortened", bytes / 2, FileMode.Create);
        FlashFiles.Delete(Scratch);
        if (FlashFiles.Exists(Scratch))
        {
            throw new IOException("A deleted file is still there.");
        }
    }

    private static void WriteAndCheck(string done, int bytes, FileMode mode)
    {
        var random = new Random();
        var digest = new byte[DigestBytes];
        using (FileStream file = FlashFiles.Open(Scratch, mode, FileAccess.Write))
        {
            for (int left = bytes; left > 0; left -= TestFile.PieceBytes)
            {
                byte[] piece = NextPiece(left);
                random.NextBytes(piece);
                file.Write(piece, 0, piece.Length);
                digest = HMACSHA256.HashData(digest, piece);
            }

            file.Close();
        }

        if (DigestOf(Scratch) != Convert.ToBase64String(digest))
        {
            throw new IOException($"A file of {bytes} bytes is wrong after it was {done}. It has {FlashFiles.Length(Scratch)} bytes.");
        }
    }

    private static string DigestOf(string name)
    {
        var digest = new byte[DigestBytes];
        using FileStream file = FlashFiles.Open(name, FileMode.Open, FileAccess.Read);
        for (int left = (int)file.Length; left > 0; left -= TestFile.PieceBytes)
        {
            byte[] piece = NextPiece(left);
            file.Read(piece, 0, piece.Length);
            digest = HMACSHA256.HashData(digest, piece);
        }

        return Convert.ToBase64String(digest);
    }

    private static byte[] NextPiece(int leftBytes) => new byte[leftBytes < TestFile.PieceBytes ? leftBytes : TestFile.PieceBytes];
}
