using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Gait.Testing;

/// <summary>A real PostgreSQL on a free loopback port. Starting one skips the test where it is not installed.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private const string Installations = "/usr/lib/postgresql";

    private readonly TempFolder _folder = new();
    private readonly string _programs;
    private string[] _tlsOptions = [];
    private ChildProcess? _process;

    private PostgresServer(string programs) => _programs = programs;

    public int Port { get; private set; }

    public string Url => $"postgres://gait@127.0.0.1:{Port}/postgres";

    /// <summary>Where its Unix socket is.</summary>
    public string SocketFolder => _folder.Root;

    /// <summary>Signed its certificate, which is for 127.0.0.1.</summary>
    public string CaFile => _folder.PathOf("ca.crt");

    public static Task<PostgresServer> StartAsync() => StartAsync(tls: false);

    public static async Task<PostgresServer> StartAsync(bool tls)
    {
        string[] versions = Directory.Exists(Installations) ? Directory.GetDirectories(Installations) : [];
        string? programs = versions.Select(version => Path.Combine(version, "bin")).Where(bin => File.Exists($"{bin}/initdb")).Max();
        if (programs is null)
        {
            Assert.Inconclusive($"Skipped: there is no PostgreSQL server under {Installations}. On Debian: apt-get install postgresql.");
        }

        var server = new PostgresServer(programs);
        try
        {
            if (tls)
            {
                using var authority = new TestAuthority(server._folder.Root);
                (string certificate, string key) = authority.Issue("server", "127.0.0.1");
                await FinishAsync(new ChildProcess("chmod", ["600", key]));
                server._tlsOptions = ["--ssl=on", $"--ssl_cert_file={certificate}", $"--ssl_key_file={key}"];
            }

            if (Environment.IsPrivilegedProcess)
            {
                await FinishAsync(new ChildProcess("chown", ["-R", "postgres", server._folder.Root]));
            }

            await FinishAsync(server.Run("initdb", "-U", "gait", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"));
            server.Port = FreePort.Next();
            await server.ResumeAsync();
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops it as a crash would: open transactions are lost, and the next start has to recover.</summary>
    public async Task CrashAsync()
    {
        using ChildProcess? running = _process;
        _process = null;
        if (running is { HasExited: false })
        {
            await FinishAsync(Run("pg_ctl", "stop", "--mode=immediate"));
        }
    }

    public async Task ResumeAsync()
    {
        _process = Run("postgres", ["-h", "127.0.0.1", "-p", $"{Port}", "-k", SocketFolder, .. _tlsOptions]);
        await _process.WaitForAsync("ready to accept connections");
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        _folder.Dispose();
    }

    private static async Task FinishAsync(ChildProcess started)
    {
        using (started)
        {
            Assert.AreEqual(0, await started.ExitCodeAsync(), started.ToString());
        }
    }

    // PostgreSQL refuses to run as root.
    private ChildProcess Run(string program, params string[] args)
    {
        string[] asOwner = Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"] : [];
        string[] line = [.. asOwner, Path.Combine(_programs, program), "-D", _folder.PathOf("data"), .. args];
        return new ChildProcess(line[0], line[1..]);
    }
}
