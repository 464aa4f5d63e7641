namespace Gait.Testing;

/// <summary>A real Mosquitto on a free loopback port. Starting one skips the test where it is not installed.</summary>
internal sealed class Mosquitto : IDisposable
{
    public const string Host = "127.0.0.1";

    private readonly TempFolder _folder = new();
    private readonly string _program;
    private ChildProcess? _process;

    private Mosquitto(string program, bool tls)
    {
        _program = program;
        Tls = tls;
        Authority = new TestAuthority(_folder.Root);
    }

    public int Port { get; } = FreePort.Next();

    public bool Tls { get; }

    public string Url => $"{(Tls ? "mqtts" : "mqtt")}://{Host}:{Port}";

    /// <summary>The CA of a secured broker.</summary>
    public TestAuthority Authority { get; }

    /// <summary>Holds the configuration and the certificates.</summary>
    public string Folder => _folder.Root;

    public string Log => _process?.ToString() ?? "";

    /// <summary>The processor time that it has used since it last started.</summary>
    public TimeSpan Cpu => _process!.Cpu;

    public static string PasswordOf(string user) => $"secret of {user}";

    /// <summary>Without TLS, open to anyone on loopback. <paramref name="settings"/> are further lines for its configuration.</summary>
    public static Task<Mosquitto> StartOpenAsync(string settings = "") => StartAsync(tls: false, broker =>
        Task.FromResult($"listener {broker.Port} {Host}\nallow_anonymous true\nmax_queued_messages 1000000\n{settings}"));

    /// <summary>With TLS, and the configuration that <paramref name="configure"/> makes for <see cref="Port"/>.</summary>
    public static Task<Mosquitto> StartWithAsync(Func<Mosquitto, Task<string>> configure) => StartAsync(tls: true, configure);

    /// <summary>Makes it read its files again, as `systemctl reload` does.</summary>
    public async Task ReloadAsync()
    {
        const string Reloading = "Reloading config";
        int before = Log.AsSpan().Count(Reloading);
        _process!.HangUp();
        await _process.WaitForAsync(Reloading, before + 1);
    }

    /// <summary>SIGKILL: the broker forgets its sessions and retained messages.</summary>
    public void Kill()
    {
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Starts it on the same port, killing it first if it runs.</summary>
    public async Task RestartAsync()
    {
        Kill();
        _process = new ChildProcess(_program, ["-c", _folder.PathOf("mosquitto.conf")]);
        await _process.WaitForAsync(" running");
    }

    public void Dispose()
    {
        Kill();
        Authority.Dispose();
        _folder.Dispose();
    }

    private static async Task<Mosquitto> StartAsync(bool tls, Func<Mosquitto, Task<string>> configure)
    {
        var broker = new Mosquitto(Find("mosquitto"), tls);
        try
        {
            // Started as root it would become the user mosquitto, who cannot read the folder.
            broker._folder.Write("mosquitto.conf", $"user {Environment.UserName}\nset_tcp_nodelay true\n{await configure(broker)}\n");
            await broker.RestartAsync();
            return broker;
        }
        catch
        {
            broker.Dispose();
            throw;
        }
    }

    private static string Find(string program) => Programs.Find(program, debianPackage: "mosquitto");
}
