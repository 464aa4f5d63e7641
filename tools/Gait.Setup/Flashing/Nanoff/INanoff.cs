namespace Gait.Setup.Flashing.Nanoff;

internal interface INanoff
{
    Task<NanoffResult> RunAsync(NanoffCall call, CancellationToken cancel);
}
