using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;
using GatewayFirmware.Tests.Support;
using GatewayFirmware.Time;

namespace GatewayFirmware.Tests;

[TestClass]
public sealed class CredentialTests
{
    private const string Installed = Rig.EvenLine + "host=old\npassword=first\n";
    private const string Settings = Rig.Head + Rig.Sensors + Rig.EvenLine;
    private const string OldCa = "the old authority";
    private const string NewCa = "the old and the new authority";

    [TestMethod]
    public void TheNextPasswordIsHeldUntilTheBrokerChangesOver()
    {
        Rig rig = Flashed();
        Send(rig, 5, "{'do':'password'}\nsecond").Expect("'ok':true");
        Assert.AreEqual(1, rig.Link.Attempts);

        rig.PowerCycle();
        rig.Board.RunFor(3000);
        Assert.IsTrue(rig.Board.Gateway.Online);
        ChangeOver(rig, "second");

        // The one that works is kept, and not the one that was sent last.
        Send(rig, 6, "{'do':'password'}\nmistyped");
        Send(rig, 7, "{'do':'password'}\nthird");
        rig.PowerCycle();
        ChangeOver(rig, "second");
        ChangeOver(rig, "third");
    }

    [TestMethod]
    public void APasswordFromAfarOutlastsAnInstallersEditAndTheInstallersOwnIsTriedToo()
    {
        Rig rig = Flashed();
        rig.Link.Password = "second";
        Send(rig, 5, Settings + "host=old\npassword=second\nend\n").Expect("'applied'");

        Reinstall(rig, "settings.txt", Settings + "host=old\npassword=typed\nhomeAssistant=1\nend\n");

        ChangeOver(rig, "second");
        ChangeOver(rig, "typed");
    }

    [TestMethod]
    public void AHeldPasswordNeverGoesToAnotherHost()
    {
        Rig rig = Flashed();
        Send(rig, 5, "{'do':'password'}\nsecond");
        rig.Link.Password = "second";
        rig.Deliver("config", "id=6\n" + Settings + "host=new\nend\n");
        rig.Board.RunFor(6 * Millis.Minute);

        rig.Inbox.Last("reply").Expect("rolled back: no broker with the new settings (refused)");
    }

    [TestMethod]
    public void WrongPasswordsStillBackOff()
    {
        Rig rig = Flashed();
        Send(rig, 5, "{'do':'password'}\nsecond");
        rig.Link.Break(LinkFault.Refused);
        rig.Board.RunFor(20 * Millis.Minute);

        Assert.IsTrue(rig.Link.Attempts < 60, rig.Link.Attempts.ToString());
    }

    [TestMethod]
    public void ANewAuthorityTakesForceAfterItsTrialUntilAnInstallerBringsAnother()
    {
        Rig rig = Flashed();
        Send(rig, 2, Compare(OldCa)).Expect("'held':true");
        Assert.IsFalse(Send(rig, 3, Compare(NewCa)).Has("'held':true"));
        Stage(rig);
        Assert.AreEqual(OldCa, Trusted(rig));

        Send(rig, 6, Try("old")).Expect("'applied'");
        rig.PowerCycle();
        Assert.AreEqual(NewCa, Trusted(rig));
        Send(rig, 7, Compare(NewCa)).Expect("'held':true");
        Send(rig, 8, Settings + "host=old\nhomeAssistant=1\nend\n").Expect("'applied'");
        Assert.AreEqual(NewCa, Trusted(rig));

        Reinstall(rig, "ca.pem", "a third authority");
        Assert.AreEqual("a third authority", Trusted(rig));
    }

    [TestMethod]
    public void AnAuthorityThatLosesTheBrokerIsRolledBackAndDeleted()
    {
        Rig rig = Flashed();
        Stage(rig);
        rig.Link.RefuseWith = LinkFault.CertificateUntrusted;
        rig.Deliver("config", "id=6\n" + Ascii.Json(Try("old")));
        Assert.AreEqual(NewCa, Trusted(rig));
        rig.Board.RunFor(5 * Millis.Minute);
        rig.GoOnline();

        rig.Inbox.Last("reply").Expect("rolled back: no broker with the new settings (certificate-untrusted)");
        Assert.AreEqual(OldCa, Trusted(rig));
        Assert.AreEqual(-1, rig.Board.Flash.Length("gg-t1-1-ca.pem"));
    }

    [TestMethod]
    [DataRow("{'do':'store','file':'ca.pem','at':9}\nmore", "out of order")]
    [DataRow("{'do':'store','file':'settings.txt','at':0}\nmore", "no such file")]
    [DataRow("{'do':'store','file':'ca.pem','at':4096}\nmore", "over 4096")]
    [DataRow("{'do':'try','ca.pem':77}\n" + Settings + "end\n", "not arrived whole")]
    [DataRow("{'do':'password'}", "password takes")]
    [DataRow("{'do':'dance'}\n", "do must be")]
    [DataRow("{'do':'try'\n" + Settings + "end\n", "do must be")]
    public void ABadOrderIsRefused(string order, string reason)
    {
        Rig rig = Flashed();
        Payload reply = Send(rig, 5, order);

        reply.Expect("'ok':false");
        reply.Expect(reason);
        Assert.AreEqual(1, rig.Link.Attempts);
    }

    [TestMethod]
    [DataRow("old")]
    [DataRow("new")]
    public void APowerCutAtAnyWriteLeavesSettingsAndAuthorityTogetherAndTheVerdictTrue(string host)
    {
        bool wasCut = true;
        for (int write = 1; wasCut; write++)
        {
            Rig rig = Flashed();
            Stage(rig);
            rig.Inbox.Clear();
            rig.Board.Flash.CutAtWrite = rig.Board.Flash.Writes + write;
            rig.Board.ToleratesFaults = true;
            rig.Deliver("config", "id=6\n" + Ascii.Json(Try(host)));
            rig.Board.RunFor(1000);
            wasCut = rig.Board.Flash.PowerIsOff;
            rig.Board.Flash.CutAtWrite = 0;
            rig.PowerCycle();

            bool applied = rig.Inbox.On("reply").Length > 0 && rig.Inbox.Last("reply").Has("'applied'");
            Assert.IsTrue(applied || wasCut);
            Assert.AreEqual(applied ? NewCa : OldCa, Trusted(rig), "Write " + write.ToString());
            Assert.AreEqual(applied ? host : "old", rig.Link.LastRequest!.Host);
        }
    }

    [TestMethod]
    public void VersionOneOfTheStoredRecordOpens()
    {
        Rig rig = Flashed();
        rig.Board.Flash.Install("gg-k1-b", Ascii.FromHex(
            "01 00 00 00 31 E5 39 6E A3 3F A7 2F 00 00 00 00 02 02 03 00 "
            + "6E 00 65 00 77 00 77 00 61 00 73 00 1A 22 14 E5"));
        rig.Board.Flash.Install("gg-t1-2-ca.pem", Ascii.BytesOf(NewCa));
        rig.PowerCycle();

        Assert.AreEqual(NewCa, Trusted(rig));
        ChangeOver(rig, "new");
        ChangeOver(rig, "was");
    }

    private static Rig Flashed()
    {
        var rig = new Rig(Installed);
        rig.Board.Flash.Install("ca.pem", Ascii.BytesOf(OldCa));
        rig.Link.Password = "first";
        return rig;
    }

    private static void Reinstall(Rig rig, string name, string text)
    {
        rig.Board.Flash.Delete(name);
        rig.Board.Flash.Install(name, Ascii.BytesOf(text));
        rig.PowerCycle();
    }

    private static Payload Send(Rig rig, int id, string body)
    {
        rig.Deliver("config", "id=" + id.ToString() + "\n" + Ascii.Json(body));
        Payload reply = rig.Inbox.Last("reply");
        Assert.AreEqual((long)id, reply.Number("id"));
        return reply;
    }

    private static void Stage(Rig rig)
    {
        Send(rig, 4, "{'do':'store','file':'ca.pem','at':0}\n" + NewCa.Substring(0, 10)).Expect("'ok':true");
        Send(rig, 5, "{'do':'store','file':'ca.pem','at':10}\n" + NewCa.Substring(10)).Expect("'ok':true");
    }

    private static string Checksum(string text) => (Crc32.Extend(0, Ascii.BytesOf(text), 0, text.Length) & int.MaxValue).ToString();

    private static string Compare(string text) => "{'do':'compare','file':'ca.pem','checksum':" + Checksum(text) + "}\n";

    private static string Try(string host) =>
        "{'do':'try','ca.pem':" + Checksum(NewCa) + "}\n" + Settings + "host=" + host + "\npassword=first\nend\n";

    private static string Trusted(Rig rig)
    {
        EmulatedFile file =
            rig.Board.Flash.Find(CertificateFiles.NameOf(CertificateFiles.Authority, rig.Link.LastRequest!.CertificatePlaces))!;
        return Ascii.TextOf(file.Data, file.Length);
    }

    private static void ChangeOver(Rig rig, string password)
    {
        rig.Link.Password = password;
        rig.Link.Close();
        rig.Board.Step();
        rig.Board.RunFor(2 * Millis.Minute);
        Assert.IsTrue(rig.Board.Gateway.Online, password);
    }
}
