namespace Gait.Data.Tests.Support;

/// <summary>Messages written out as docs/mqtt.md has them.</summary>
internal static class Wire
{
    public const string Home = "h001";
    public const string Epoch = "9f3a01c2";

    /// <summary>2026-03-02T08:15:30.120Z.</summary>
    public const long T0 = 1_772_439_330_120;

    public static (string Topic, string Payload) On(string name, string payload, string home = Home) =>
        ($"gait/v1/{home}/{name}", payload);

    public static (string Topic, string Payload) Walk(long seq, string home = Home, string epoch = Epoch, int v = 1023) => On(
        "walk",
        $$"""{"epoch":"{{epoch}}","seq":{{seq}},"t":{{T0 + (seq * 60_000)}},"dir":1,"v":{{v}},"at":[0,610,null,1790],"flags":16}""",
        home);

    public static IEnumerable<(string Topic, string Payload)> Walks(params IEnumerable<int> seqs) => seqs.Select(seq => Walk(seq));

    public static (string Topic, string Payload) Events(
        long seq, long? t = null, string events = """[[0,"line1",1],[9200,"door",0]]""") =>
        On("events", $$"""{"epoch":"{{Epoch}}","seq":{{seq}},"t":{{t ?? T0 + (seq * 60_000)}},"flags":0,"events":{{events}}}""");

    public static (string Topic, string Payload) Status(string state, string home = Home) =>
        On("status", $$"""{"state":"{{state}}"}""", home);

    /// <summary><paramref name="more"/> are further fields, each after a comma.</summary>
    public static (string Topic, string Payload) Health(
        long next = 1, long backlog = 0, long t = T0, string more = "", string home = Home, string epoch = Epoch) =>
        On("health", $$"""{"epoch":"{{epoch}}","t":{{t}},"walks":{"next":{{next}},"backlog":{{backlog}}}{{more}}}""", home);

    public static (string Topic, string Payload) Reply(long id, string fields) => On("reply", $$"""{"id":{{id}},{{fields}}}""");
}
