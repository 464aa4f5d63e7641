using Gait.Setup.Flashing.Nanoff;

namespace Gait.Setup.Flashing;

/// <summary>One step of flashing, as the installer sees it.</summary>
internal sealed record FlashStep(FlashStage Stage, string Title, NanoffCall Call);
