namespace GatewayFirmware.Updates;

/// <summary>What has happened to an image. Each is stored as one letter, and a small letter is a reason to give the image up.</summary>
internal static class Note
{
    public const char Installed = 'I';
    public const char Started = 'S';
    public const char Kept = 'K';
    public const char Crashed = 'C';

    /// <summary>It has answered an order in its trial.</summary>
    public const char Answered = 'O';

    /// <summary>A kept image has run for long enough to take an update, so its starts so far do not count against it.</summary>
    public const char RanSteadily = 'W';

    // These two suspend an image for something that the network or the power may have caused.
    public const char SuspendedOffline = 'B';
    public const char SuspendedRestarting = 'P';

    /// <summary>Suspends an image that has heard no sensor, since the home may be empty.</summary>
    public const char SuspendedUnheard = 'E';

    public const char Resumed = 'R';

    public const char None = '-';
    public const char Damaged = 'd';
    public const char NotLoaded = 'l';
    public const char Threw = 't';
    public const char Hung = 'h';
    public const char NoBroker = 'b';
    public const char NoReceiver = 'r';
    public const char NoOrder = 'o';
    public const char Restarts = 's';
    public const char FlashFailing = 'f';

    /// <summary>Never stored: the image may be whole, but nothing can vouch for it.</summary>
    public const char NoKey = 'k';

    /// <summary>The published name of a reason, or null for any other letter.</summary>
    public static string? ReasonOf(char note) => note switch
    {
        Damaged => "damaged",
        NotLoaded => "not-loaded",
        Threw => "threw",
        Hung => "hung",
        NoBroker => "no-broker",
        NoReceiver => "no-receiver",
        NoOrder => "no-order",
        Restarts => "restarts",
        FlashFailing => "flash-failing",
        NoKey => "no-key",
        _ => null,
    };
}
