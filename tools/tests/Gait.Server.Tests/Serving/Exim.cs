using Gait.Testing;

namespace Gait.Server.Tests.Serving;

/// <summary>
/// A strict Exim on a free loopback port, which only queues what it takes. It wants a full host name in the greeting, STARTTLS with a
/// private CA's certificate, and a login. It has no mailbox named closed, and puts off the one named busy until it is opened.
/// </summary>
internal sealed class Exim : IDisposable
{
    public const string Password = "a mail password";

    private readonly TempFolder _folder = new();
    private readonly int _port = FreePort.Next();
    private readonly ChildProcess _process;

    private Exim(string program, string certifiedName)
    {
        using var authority = new TestAuthority(_folder.Root);
        (string certificate, string key) = authority.Issue("mail", certifiedName);
        CaFile = authority.CaFile;
        string config = _folder.Write(
            "exim.conf",
            $$"""
            primary_hostname = mail.example.org
            spool_directory = {{_folder.PathOf("spool")}}
            log_file_path = {{_folder.PathOf("%slog")}}
            pid_file_path = {{_folder.PathOf("exim.pid")}}
            exim_user = {{(Environment.IsPrivilegedProcess ? "Debian-exim" : Environment.UserName)}}
            keep_environment =
            local_interfaces = 127.0.0.1
            daemon_smtp_ports = {{_port}}
            host_lookup =
            queue_only = true
            log_selector = +received_recipients
            tls_certificate = {{certificate}}
            tls_privatekey = {{key}}
            auth_advertise_hosts = ${if def:tls_in_cipher {*}{} }
            acl_smtp_helo = greeting
            acl_smtp_rcpt = recipient

            begin acl
            greeting:
              deny !condition = ${if match{$sender_helo_name}{\N^[\w-]+(\.[\w-]+)+$\N} }
                   message = need a fully-qualified host name
              accept
            recipient:
              deny !authenticated = *
                   message = log in first
              deny local_parts = closed
                   message = no such mailbox
              defer local_parts = busy
                    !condition = ${if exists{ {{_folder.PathOf("opened")}} } }
              accept

            begin authenticators
            plain:
              driver = plaintext
              public_name = PLAIN
              server_prompts = :
              server_condition = ${if eq{$auth2:$auth3}{gait:{{Password}}} }
            """.Replace("{ /", "{/").Replace(" }", "}") + "\n");
        if (!OperatingSystem.IsWindows())
        {
            // Started by root, Exim becomes its own user.
            File.SetUnixFileMode(_folder.Root, (UnixFileMode)Convert.ToInt32(Environment.IsPrivilegedProcess ? "777" : "700", 8));
            File.SetUnixFileMode(config, (UnixFileMode)Convert.ToInt32("644", 8));
        }

        _process = new ChildProcess(program, ["-C", config, "-bdf", "-oY"]);
    }

    public string Url => $"smtp://gait@localhost:{_port}";

    public string CaFile { get; }

    /// <summary>The recipient of each mail that it has taken, in order.</summary>
    public string Recipients =>
        string.Join(' ', Log.Split('\n').Where(line => line.Contains(" <= ")).Select(line => line.Split(" for ")[^1]));

    public string Log => File.Exists(_folder.PathOf("mainlog")) ? File.ReadAllText(_folder.PathOf("mainlog")) : "";

    public static async Task<Exim> StartAsync(string certifiedName = "localhost")
    {
        var exim = new Exim(Programs.Find("exim4", "exim4-daemon-light"), certifiedName);
        await Eventually.TrueAsync(() => exim.Log.Contains("daemon started") || exim._process.HasExited, exim._process.ToString);
        Assert.IsFalse(exim._process.HasExited, $"{exim._process} {exim.Log}");
        return exim;
    }

    public void OpenBusyMailbox() => _folder.Write("opened", "");

    public void Dispose()
    {
        _process.Dispose();
        _folder.Dispose();
    }
}
