using System.CommandLine;

namespace Gait.Cli.Analysis;

/// <summary>One METHOD of `gait analyze`. The options that all methods share are added for it.</summary>
internal interface IAnalysisMethod
{
    string Name { get; }

    string Description { get; }

    /// <summary>The method's own options.</summary>
    IReadOnlyList<Option> Options => [];

    /// <summary>False for the method that finds visits, which has no option to keep them.</summary>
    bool LeavesOutVisits => true;

    /// <summary>Works out the result and ends with <see cref="AnalysisRun.Print"/>.</summary>
    void Run(AnalysisRun run);
}
