namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>The fate of one run's walks.</summary>
internal sealed record SlipOutcome(int Seed, IReadOnlyList<Slip> Slips)
{
    public int Measured { get; set; }

    public int StoredTrue { get; set; }

    public int StoredFlagged { get; set; }

    public int Erased { get; set; }

    /// <summary>Not stored, and `status` counts them.</summary>
    public int Counted { get; set; }

    /// <summary>
    /// Not stored and not counted, because the gateway's only copy was destroyed before any message made after the walk had reached
    /// the database that survives. Nothing that is left could know of them.
    /// </summary>
    public int Unknowable { get; set; }

    /// <summary>Those of <see cref="Unknowable"/> at whose site `status` shows nothing wrong at all.</summary>
    public int Unannounced { get; set; }

    /// <summary>How many more walks `status` counts than are absent.</summary>
    public int Overcounted { get; set; }

    /// <summary>Each breach of the invariant.</summary>
    public List<string> Breaches { get; } = [];

    public override string ToString() =>
        $"seed {Seed} ({string.Join(", ", Slips)}): {Overcounted} overcounted, {Unannounced} unannounced. {string.Join("; ", Breaches)}";
}
