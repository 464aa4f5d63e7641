namespace Gait.Server.Report;

/// <summary>One titled part of the page. With too little data it says what it lacks, and the page gathers that in one note.</summary>
internal interface IReportSection
{
    string Title { get; }

    /// <summary>The section's class in the style sheet.</summary>
    string? Style => null;

    /// <summary>The id under which an address can lead to it.</summary>
    string? Anchor => null;

    void Write(Html html);
}
