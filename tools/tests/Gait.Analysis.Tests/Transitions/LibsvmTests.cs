using System.Globalization;
using Gait.Analysis.Transitions;
using Gait.Testing;
using MathNet.Numerics.Distributions;

namespace Gait.Analysis.Tests.Transitions;

[TestClass]
internal sealed class LibsvmTests
{
    private const int Training = 150;
    private const int Points = 200;

    [TestMethod]
    [DataRow(Tuning.FinalTolerance, 0.0001)]
    [DataRow(Tuning.SearchTolerance, 0.005)]
    public async Task PredictionsAgreeWithLibsvmAtEveryTuning(double tolerance, double mostDifference)
    {
        string train = Programs.Find("svm-train", "libsvm-tools");
        string predict = Programs.Find("svm-predict", "libsvm-tools");
        double[] x = [.. Normal.Samples(new Random(1), 0, 1).Take(Points)];
        double[] y = [.. x.Zip(Normal.Samples(new Random(2), 0, 0.03), (input, noise) => (4 / (5 + (0.6 * input))) + noise)];
        string[] rows = [.. x.Zip(y, (input, speed) => FormattableString.Invariant($"{speed:R} 1:{input:R}"))];
        using var folder = new TempFolder();
        string training = folder.Write("training", string.Join('\n', rows[..Training]) + "\n");
        string all = folder.Write("all", string.Join('\n', rows) + "\n");

        double largest = 0;
        foreach (double gamma in Tuning.Gammas)
        {
            var solver = new SvrSolver(RbfKernel.Matrix(x, gamma), y, [.. Enumerable.Range(0, Training)], Tuning.Epsilon);
            foreach (double cost in Tuning.Costs)
            {
                solver.Solve(cost, tolerance);
                string flags = FormattableString.Invariant($"-s 3 -t 2 -g {gamma} -c {cost} -p {Tuning.Epsilon} -e 0.000001");
                await RunAsync(train, [.. flags.Split(' '), training, folder.PathOf("model")]);
                await RunAsync(predict, [all, folder.PathOf("model"), folder.PathOf("predicted")]);

                double[] theirs =
                [
                    .. File.ReadLines(folder.PathOf("predicted")).Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
                ];
                Assert.HasCount(Points, theirs);
                largest = Math.Max(largest, theirs.Select((speed, i) => Math.Abs(speed - solver.Predict(i))).Max());
            }
        }

        Console.WriteLine($"Largest difference from LIBSVM: {largest * 100:F4} cm/s");
        Assert.IsLessThan(mostDifference, largest);
    }

    private static async Task RunAsync(string program, string[] args)
    {
        using var process = new ChildProcess(program, args);
        Assert.AreEqual(0, await process.ExitCodeAsync(), process.ToString());
    }
}
