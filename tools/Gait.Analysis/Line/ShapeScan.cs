namespace Gait.Analysis.Line;

/// <summary>Finds the walks at which the usual shape stepped: day by day at first, and then again with hindsight.</summary>
/// <param name="shapes">The walks of one set-up of the line, in time order.</param>
/// <param name="tapeCm">The tape-measure positions of the sensors that the shapes are of.</param>
internal sealed class ShapeScan(WalkShape[] shapes, IReadOnlyList<double> tapeCm)
{
    /// <summary>The walks that give a stretch its usual shape, at most. They are its first, so a sensor that creeps is found too.</summary>
    public const int MostUsualWalks = 16 * LeastUsualWalks;

    public const int LeastUsualWalks = 24;

    private const int LeastWalksAfter = 12;
    private const int MostWalksAfter = 240;
    private const int MostEarlyWalks = 4 * LeastUsualWalks;

    /// <summary>Chance passes this chi-squared once in 20 million tries, and a year has some thousands.</summary>
    private const double SureEvidence = 40;

    private const double SureEvidenceOfSize = 25;

    /// <summary>An end sensor and its neighbour are easily confused, so the one named must be 20 times likelier.</summary>
    private const double SureMargin = 6;

    /// <summary>After this many walks the likelier sensor is named, however small its lead.</summary>
    private const int WalksToDecide = 90;

    /// <summary>A change of pace alone shifts the shape by a few centimetres, through radio collisions and a sensor's delay.</summary>
    private const double LeastMoveCm = 8;

    /// <summary>A move that was once found stays listed when later walks put it a little under the limit.</summary>
    private const double LeastKeptMoveCm = 6;

    /// <summary>More than a knock does. A new habit of stopping under the line looks like this, and is the walker's own.</summary>
    private const double MostMoveCm = 60;

    /// <summary>A move shifts all walks alike. Pauses, or a sensor that fires by itself, scatter them far from the new shape.</summary>
    private const double LeastNearShare = 0.7;

    /// <summary>The shift from one run of walks to another; null unless there surely is one.</summary>
    public static ShapeShift? SureShift(WalkShape[] before, WalkShape[] after, IReadOnlyList<double> tapeCm)
    {
        if (Math.Min(before.Length, after.Length) < LeastWalksAfter)
        {
            return null;
        }

        var usual = new UsualShape(before);
        var shift = new ShapeShift(usual, new UsualShape(after[..Math.Min(MostUsualWalks, after.Length)], usual), tapeCm);
        return IsSure(shift) ? shift : null;
    }

    /// <summary>Each step, with the place in the shapes of the first walk after it.</summary>
    public List<(int Onset, ShapeShift Shift)> Steps()
    {
        List<int> onsets = Onsets();
        if (EarlyOnset(onsets.Count > 0 ? onsets[0] : shapes.Length) is { } early)
        {
            onsets.Insert(0, early);
        }

        List<(int Onset, ShapeShift Shift)> steps = [];
        foreach ((int index, int onset) in onsets.Index())
        {
            int from = steps.Count == 0 ? 0 : steps[^1].Onset;
            int until = index + 1 < onsets.Count ? onsets[index + 1] : shapes.Length;

            // Too few walks have no scatter of their own to go by.
            UsualShape? like = onset - from < LeastUsualWalks && from == 0 ? new UsualShape(First(onset, until)) : null;
            ShapeShift shift = Compare(new UsualShape(First(from, onset), like), onset, until);
            if (shift.Evidence > SureEvidence / 2 && shift.SizeCm is >= LeastKeptMoveCm and <= MostMoveCm
                && shift.After.NearShare > LeastNearShare * shift.Before.NearShare)
            {
                steps.Add((onset, shift));
            }
        }

        return steps;
    }

    private List<int> Onsets()
    {
        List<int> onsets = [];
        (int start, int usualWalks) = (0, 0);
        UsualShape? usual = null;
        Point[] leans = [];
        for (int end = 1; end <= shapes.Length; end++)
        {
            if ((end < shapes.Length && shapes[end].Date == shapes[end - 1].Date) || end - start < 2 * LeastUsualWalks)
            {
                continue;
            }

            // The usual shape comes from the first half of the stretch at most, which a recent move has not touched.
            int wanted = Math.Min(MostUsualWalks, LeastUsualWalks << int.Log2((end - start) / (2 * LeastUsualWalks)));
            if (usual is null || wanted != usualWalks)
            {
                usualWalks = wanted;
                usual = new UsualShape(First(start, start + wanted));
                leans = Leans(usual, First(start, start + wanted));
            }

            if (LikeliestEdge(usual, leans, end - 1, Math.Max(start + usualWalks, end - MostWalksAfter)) is not { } guess
                || shapes[guess].Date == shapes[end - 1].Date)
            {
                continue;
            }

            ShapeShift shift = Compare(usual, guess, end);
            if (IsSure(shift) && (shift.Margin > SureMargin || end - guess >= WalksToDecide))
            {
                start = Refine(shift, Math.Max(start + LeastWalksAfter, guess - MostWalksAfter), end - LeastWalksAfter);
                onsets.Add(start);
                usual = null;
            }
        }

        return onsets;
    }

    // A move in the first days leaves too few walks before it to judge the later ones by, so the later ones judge those.
    private int? EarlyOnset(int until)
    {
        int latest = Math.Min(until / 2, MostEarlyWalks);
        if (latest < LeastUsualWalks || tapeCm.Count < WalkShape.MostSensors)
        {
            return null;
        }

        var later = new UsualShape(First(latest, until));
        if (LikeliestEdge(later, Leans(later, First(latest, until)), 0, latest - 1) is not { } last)
        {
            return null;
        }

        // A shape that comes nearer to the tape measure is the installer's correction, and the first walks were the wrong ones.
        var first = new UsualShape(First(0, last + 1), later);
        var shift = new ShapeShift(later, first, tapeCm);
        return IsSure(shift) && shift.Margin > SureMargin && OffTape(first) < OffTape(later) ? last + 1 : null;
    }

    private double OffTape(UsualShape usual)
    {
        Point tape = new Point(tapeCm[1] - tapeCm[0], tapeCm[2] - tapeCm[0]) * (1 / (tapeCm[^1] - tapeCm[0]));
        return Enumerable.Range(0, WalkShape.Ways).Average(way => (usual.Centre(way) - tape)?.Squared) ?? double.NaN;
    }

    // Chance shifts that pass the test are the small ones, so a move must also be surely more than half the least.
    private static bool IsSure(ShapeShift shift) => shift.SizeCm >= LeastMoveCm
        && shift.Evidence > SureEvidence
        && shift.Evidence * Math.Pow(1 - (LeastMoveCm / 2 / shift.SizeCm), 2) > SureEvidenceOfSize;

    private ArraySegment<WalkShape> First(int from, int until) => new(shapes, from, Math.Min(MostUsualWalks, until - from));

    private ShapeShift Compare(UsualShape before, int onset, int until) => new(before, new UsualShape(First(onset, until), before), tapeCm);

    // Stops pull the offsets to one side in every stretch, which is no step.
    private static Point[] Leans(UsualShape usual, ArraySegment<WalkShape> stretch) =>
    [
        .. Enumerable.Range(0, WalkShape.Ways).Select(way =>
            stretch.Where(shape => shape.Way == way).Aggregate(default(Point), (sum, shape) => sum + usual.Offset(shape))
            * (1.0 / Math.Max(1, stretch.Count(shape => shape.Way == way)))),
    ];

    // Going from one walk toward another, the walk at which the offsets add up to the most, if that is worth a closer look.
    private int? LikeliestEdge(UsualShape usual, Point[] leans, int from, int toward)
    {
        Span<Point> sums = stackalloc Point[WalkShape.Ways];
        Span<int> counts = stackalloc int[WalkShape.Ways];
        Span<double> scores = stackalloc double[WalkShape.Ways];
        (int? onset, double best) = (null, SureEvidence / 2);
        for (int walks = 1; walks <= Math.Abs(toward - from) + 1; walks++)
        {
            int i = from + (Math.Sign(toward - from) * (walks - 1));
            int way = shapes[i].Way;
            sums[way] += usual.Offset(shapes[i]) - leans[way];
            scores[way] = sums[way].Squared / ++counts[way];
            if (walks >= LeastWalksAfter && scores[0] + scores[1] > best)
            {
                (onset, best) = (i, scores[0] + scores[1]);
            }
        }

        return onset;
    }

    // The split that puts the most walks with the shape that they are nearer to. A long wait between two walks leaves more
    // time for a move, which settles the doubtful ones.
    private int Refine(ShapeShift shift, int from, int latest)
    {
        (int onset, double sum, double best) = (latest, 0, double.NegativeInfinity);
        for (int i = latest; i >= from; i--)
        {
            if (shift.Before.Centre(shapes[i].Way) is not null && shift.After.Centre(shapes[i].Way) is not null)
            {
                sum += shift.Before.Offset(shapes[i]).Squared - shift.After.Offset(shapes[i]).Squared;
                double score = sum + (2 * Math.Log(1 + shapes[i].UtcMs - shapes[i - 1].UtcMs));
                (onset, best) = score > best ? (i, score) : (onset, best);
            }
        }

        return onset;
    }
}
