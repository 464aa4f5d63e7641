using Gait.Cli.Tests;
using Gait.Data.Tests.Support;
using Gait.Gateway.Mqtt;
using Gait.Server.Alarms;
using Gait.Server.Delivering;
using Gait.Testing;
using MimeKit;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

[TestClass]
internal sealed class MailTests
{
    [TestMethod]
    public async Task ARefusedRecipientCostsOnlyThatRecipientAndIsShown()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using Exim exim = await Exim.StartAsync();
        var service = new SteppedService(db);
        string[] to = ["closed@example.org", "ann@example.org", "busy@example.org"];
        MailSettings settings = MailSettings.Parse(exim.Url, Exim.Password, "gait@example.org", to, "07:00") with
        {
            Authorities = PemFiles.Authorities(exim.CaFile),
        };
        IChannel[] channels = MailChannel.AllOf(settings, () => null);
        Sending sending = service.SendingBy(channels);
        service.Raise(channels, "h001");

        db.NowMs += MinuteMs;
        service.Steps(sending, 2);
        Assert.AreEqual("ann@example.org", exim.Recipients, string.Join('\n', db.Warnings));

        exim.OpenBusyMailbox();
        db.NowMs += MinuteMs;
        service.Steps(sending, 2);
        Assert.AreEqual("ann@example.org busy@example.org", exim.Recipients);
        Backlog shown = DeliveryTable.Backlogs(db.Database.Session, channels.Select(channel => channel.Name)).Single(one => one.Count > 0);
        Assert.EndsWith("refused closed@example.org: 550 no such mailbox.", shown.Failure);
    }

    [TestMethod]
    [DataRow("localhost", "--smtp-ca CA", Exim.Password, "sent. localhost")]
    [DataRow("mail.example.org", "", Exim.Password, "sent. localhost")]
    [DataRow("localhost", "--smtp-ca CA --smtp-helo short", Exim.Password, "need a fully-qualified host name")]
    [DataRow("localhost", "--smtp-ca CA", "wrong", "send through a relay")]
    [DataRow("localhost", "--smtp-ca OTHER", Exim.Password, "from CN=ca, is not trusted")]
    [DataRow("mail.example.org", "--smtp-ca CA", Exim.Password, "certificate is for mail.example.org")]
    public async Task AStrictServerTakesTheMailOrItsReasonIsPrinted(string certifiedName, string options, string password, string answer)
    {
        using Exim exim = await Exim.StartAsync(certifiedName);
        using var folder = new TempFolder();
        using var other = new TestAuthority(folder.Root, "other");
        string[] args =
        [
            "serve", "--test-alarm", "--db", folder.PathOf("gait.db"), "--embedded-broker",
            "--broker", $"mqtt://127.0.0.1:{FreePort.Next()}",
            "--smtp", exim.Url, "--mail-from", "gait@example.org", "--mail-to", "ann@example.org",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word switch { "CA" => exim.CaFile, "OTHER" => other.CaFile, _ => word }),
        ];

        GaitRun run = await GaitRun.OfAsync(args, null, new() { ["GAIT_SMTP_PASSWORD"] = password });

        bool isSent = answer.StartsWith("sent", StringComparison.Ordinal);
        Assert.Contains(answer, run.Out);
        Assert.AreEqual((isSent ? 0 : 1, isSent ? "ann@example.org" : ""), (run.ExitCode, exim.Recipients));
    }

    [TestMethod]
    public void OneHomesAlarmsDoNotBuryAnothersInTheDigest()
    {
        Alarm alarm = ServiceNotice.Of(Wire.T0, "A fault.");

        using MimeMessage digest = MailDigest.Of([.. Enumerable.Repeat(alarm with { Home = "a" }, 3000), alarm with { Home = "b" }], null);

        Assert.Contains("a: 2,990 more", digest.TextBody!);
        Assert.Contains("b: A fault.", digest.TextBody!);
        Assert.IsLessThan(2000, digest.TextBody!.Length);
    }
}
