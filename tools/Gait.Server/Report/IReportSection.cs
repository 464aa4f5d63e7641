namespace Gait.Server.Report;

/// <summary>One titled part of the page. With too little data it says what it lacks, and the page gathers that in one note.</summary>
internal interface IReportSection
{
    string Title { get; }

    void Write(Html html);
}
