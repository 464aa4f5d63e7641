using GatewayFirmware.Storage;

namespace GatewayFirmware.Gait;

/// <summary>
/// The mean proportions of some walks in one direction: how far along the line the second and third sensors fire.
/// A change of speed leaves them alone, and a moved sensor does not. On a line of three, the third is at the end.
/// </summary>
internal sealed class Shape
{
    /// <summary>The line's whole length.</summary>
    public const int One = 1 << 15;

    public const int MaxWalks = 256;

    public int Second;
    public int Third;
    public int Walks;

    /// <summary>The share of the length from the first sensor to the one of this rank.</summary>
    public int At(int rank) => rank == 0 ? 0 : rank == 1 ? Second : rank == 2 ? Third : One;

    /// <summary>Takes the proportions of three gaps, in any unit, as the mean of that many walks.</summary>
    public void Set(long first, long second, long third, int walks)
    {
        long sum = first + second + third;
        Second = (int)(((first * One) + (sum >> 1)) / sum);
        Third = (int)((((first + second) * One) + (sum >> 1)) / sum);
        Walks = walks;
    }

    public void Add(Shape other)
    {
        int walks = Walks + other.Walks;
        if (walks > 0)
        {
            Second += (other.Second - Second) * other.Walks / walks;
            Third += (other.Third - Third) * other.Walks / walks;
            Walks = Integers.Min(walks, MaxWalks);
        }
    }

    public void CopyFrom(Shape other)
    {
        Second = other.Second;
        Third = other.Third;
        Walks = other.Walks;
    }

    /// <summary>
    /// The least sum of squares, in mm², by which firing points must shift to turn this shape into the other.
    /// The sensor of rank <paramref name="freeRank"/> may shift at no cost; -1 frees none.
    /// </summary>
    public long ShiftMm2(Shape other, int lengthMm, int freeRank)
    {
        long secondMm = (long)(other.Second - Second) * lengthMm / One;
        long thirdMm = (long)(other.Third - Third) * lengthMm / One;
        long a = Second >> 5;
        long b = Third >> 5;
        const long End = One >> 5;
        long bends = 0;
        long spreads = 1;
        for (int without = 0; without < Pass.MaxSensors; without++)
        {
            if (freeRank < 0 || freeRank == without)
            {
                // The other three sensors: their two gaps, and how much those have grown.
                long near = without == 0 ? b - a : without == 1 ? b : a;
                long far = without <= 1 ? End - b : without == 2 ? End - a : b - a;
                long nearMm = without == 0 ? thirdMm - secondMm : without == 1 ? thirdMm : secondMm;
                long farMm = without <= 1 ? -thirdMm : without == 2 ? -secondMm : thirdMm - secondMm;
                long bend = (near * farMm) - (far * nearMm);
                bends += bend * bend;
                spreads += 2 * ((near * near) + (near * far) + (far * far));
            }
        }

        // Four sensors have two proportions to lose, and three have one.
        return (freeRank < 0 ? 2 : 1) * bends / spreads;
    }

    public void Save(HalfWordCursor cursor)
    {
        cursor.Write(Second);
        cursor.Write(Third);
        cursor.Write(Walks);
    }

    public void Load(HalfWordCursor cursor)
    {
        Second = cursor.Read();
        Third = cursor.Read();
        Walks = cursor.Read();
    }
}
