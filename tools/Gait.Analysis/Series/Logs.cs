namespace Gait.Analysis.Series;

internal static class Logs
{
    /// <summary>The log of the sum of numbers that are given as logs, and may be too small or large for a double.</summary>
    public static double Sum(double[] logs)
    {
        double highest = logs.Max();
        double sum = 0;
        foreach (double log in logs)
        {
            sum += Math.Exp(log - highest);
        }

        return highest + Math.Log(sum);
    }
}
