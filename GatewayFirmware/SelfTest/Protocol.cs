namespace GatewayFirmware.SelfTest;

// What the board's half of the self-test and the desktop's half agree on. Gait.Device compiles this file too.

/// <summary>The steps, as the plan and the report name them.</summary>
internal static class Step
{
    public const string Firmware = "firmware";
    public const string Heap = "heap";
    public const string Stored = "stored";
    public const string Files = "files";
    public const string Stalls = "stalls";
    public const string Network = "network";
    public const string Tls = "tls";
    public const string KeepAlive = "keep-alive";
    public const string Serial = "serial";
    public const string Edges = "edges";
    public const string Quota = "quota";
    public const string Resets = "resets";
    public const string Power = "power";
    public const string Router = "router";
    public const string Watchdog = "watchdog";
    public const string Load = "load";
}

/// <summary>The board prints lines of <see cref="Prefix"/>, one of these words, a step and a text, with spaces between them.</summary>
internal static class Word
{
    public const string Prefix = "selftest";
    public const string Boot = "boot";
    public const string Begin = "begin";
    public const string Pass = "pass";
    public const string Fail = "fail";
    public const string Figure = "figure";

    /// <summary>The text is for the person at the board.</summary>
    public const string Ask = "ask";

    /// <summary>The board is appending, and waits to be reset.</summary>
    public const string Reset = "reset";

    /// <summary>The heartbeat stops now.</summary>
    public const string Frozen = "frozen";

    public const string End = "end";
}

/// <summary>The first byte of a connection tells the desktop's peer how to answer the TLS handshake that follows.</summary>
internal static class PeerMode
{
    public const byte Prompt = 1;

    /// <summary>It waits for <see cref="LateMs"/>, which stops every thread of the board for that long.</summary>
    public const byte Late = 2;

    public const byte Silent = 3;

    public const int LateMs = 2500;

    /// <summary>The name in the certificate of the peer.</summary>
    public const string HostName = "selftest.invalid";
}

/// <summary>The self-test's files on the board.</summary>
internal static class TestFile
{
    public const string Prefix = "st-";

    /// <summary>Lines of key=value, with the keys of <see cref="PlanKey"/>.</summary>
    public const string Plan = Prefix + "plan";

    public const string Authority = Prefix + "ca.pem";

    /// <summary>The assemblies of an update, one after the other, or only their start on a board without the loader.</summary>
    public const string Code = Prefix + "code";

    /// <summary>A byte for each step that has begun, so that the next one follows a restart.</summary>
    public const string Progress = Prefix + "progress";

    /// <summary>A file's digest is the HMAC of each piece of this size in turn, keyed with the last HMAC or else 32 zeros.</summary>
    public const int PieceBytes = 2048;
}

internal static class PlanKey
{
    public const string Steps = "steps";
    public const string UtcTicks = "utcTicks";
    public const string PeerAddress = "peerAddress";
    public const string PeerPort = "peerPort";
    public const string NameToLookUp = "nameToLookUp";
    public const string CodeDigest = "codeDigest";
    public const string PartBytes = "partBytes";
    public const string QuotaBytes = "quotaBytes";
    public const string TxPin = "tx";
    public const string RxPin = "rx";
    public const string HeartbeatPin = "heartbeat";
    public const string PulsePin = "pulse";
    public const string SensorPin = "sensor";
}
