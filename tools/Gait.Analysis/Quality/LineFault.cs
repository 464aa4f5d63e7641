using Gait.Model.Messages;

namespace Gait.Analysis.Quality;

/// <summary>Something that is or was wrong with a home's equipment.</summary>
/// <param name="Alert">The alert under which a gateway reports it, or would.</param>
/// <param name="Evidence">What shows it, in whole sentences.</param>
/// <param name="Stands">Whether it lasted to the end of the record.</param>
internal sealed record LineFault(Alert Alert, string Evidence, bool Stands)
{
    public AlertAdvice Advice { get; init; } = AlertGuide.Of(Alert);
}
