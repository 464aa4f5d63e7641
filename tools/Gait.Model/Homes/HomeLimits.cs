namespace Gait.Model.Homes;

/// <summary>What the firmware can hold. docs/schemas/home.schema.json states the same.</summary>
internal static class HomeLimits
{
    public const int NameLength = 48;
    public const int Sensors = 100;
    public const int IdBytes = 40;
    public const int LogIdLength = 255;
    public const int AllIdBytes = 1500;
    public const int FewestLineSensors = 3;
    public const int MostLineSensors = 4;
    public const double MinSpacingCm = 10;
    public const double MaxSpacingCm = 500;
    public const int MinGapMs = 50;
    public const int MaxGapMs = 30_000;
    public const int MinCMmS = 50;
    public const int MaxCMmS = 5000;
    public const double MinRho = 0.05;
    public const double MaxRho = 10;
    public const double DefaultRho = 0.75;

    /// <summary>Whether it can be part of a topic, and of an account's name.</summary>
    public static bool IsName(string name) => name.Length <= NameLength && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-');
}
