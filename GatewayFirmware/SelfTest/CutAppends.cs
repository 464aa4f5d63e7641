using GatewayFirmware.Esp32;

namespace GatewayFirmware.SelfTest;

/// <summary>
/// Appends each record to two files in turn until the board is reset or loses its power. If closing a file makes it durable, both
/// then hold whole records, and the second has at most one fewer.
/// </summary>
internal static class CutAppends
{
    private const string First = TestFile.Prefix + "first";
    private const string Second = TestFile.Prefix + "second";

    /// <summary>Enough to cross into a second block of the flash. Then the files begin afresh.</summary>
    private const int MostRecords = 200;

    /// <summary>The plan lists the step once for each cut, and once more to check the last.</summary>
    public static void Run(bool cutsAgain, string cueWord, string cueText)
    {
        int first = WholeRecords(First);
        int second = WholeRecords(Second);
        Clear();
        bool wasClearing = first == MostRecords && second == 0;
        if (first < 0 || second < 0 || !(first == second || first == second + 1 || wasClearing))
        {
            Program.Judge(false, $"After a cut, two files that should agree have {Describe(first)} and {Describe(second)}.");
        }
        else if (!cutsAgain)
        {
            Program.Judge(true, "No record was lost or torn.");
        }

        if (cutsAgain)
        {
            Program.Say(cueWord, cueText);
            AppendForEver();
        }
    }

    private static string Describe(int records) => records < 0 ? "a damaged record" : records + " records";

    private static void AppendForEver()
    {
        var record = new byte[FlashSteps.RecordBytes];
        while (true)
        {
            for (int number = 0; number < MostRecords; number++)
            {
                for (int i = 0; i < record.Length; i++)
                {
                    record[i] = (byte)number;
                }

                FlashFiles.Append(First, record, record.Length);
                FlashFiles.Append(Second, record, record.Length);
            }

            Clear();
        }
    }

    private static void Clear()
    {
        FlashFiles.Delete(Second);
        FlashFiles.Delete(First);
    }

    /// <summary>The number of records, or -1 if one is torn or wrong.</summary>
    private static int WholeRecords(string name)
    {
        byte[] bytes = FlashFiles.Length(name) > 0 ? FlashFiles.ReadAll(name) : new byte[0];
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] != i / FlashSteps.RecordBytes)
            {
                return -1;
            }
        }

        return bytes.Length % FlashSteps.RecordBytes == 0 ? bytes.Length / FlashSteps.RecordBytes : -1;
    }
}
