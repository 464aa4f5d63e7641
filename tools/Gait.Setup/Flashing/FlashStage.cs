namespace Gait.Setup.Flashing;

/// <summary>What <see cref="Flasher"/> makes of a step's result.</summary>
internal enum FlashStage
{
    Tool,
    Chip,
    Firmware,
    NativeCode,

    /// <summary>Writes something, and only has to succeed.</summary>
    Write,

    /// <summary>Writes a key that must be saved here first.</summary>
    Key,

    Verify,
    Started,
}
