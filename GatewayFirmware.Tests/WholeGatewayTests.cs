using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class WholeGatewayTests
{
    /// <summary>Each read is its time in ms, a colon and its bytes.</summary>
    private const string Capture =
        // The kitchen; then a forward walk at 0.8 m/s with a stray byte, a split frame and a spoiled copy.
        "2000:44 BB 00 FF|2110:44 BB 00 FF|2220:44 BB 00 FF|2330:44 BB 00 FF|2440:44 BB 00 FF|"
        + "6000:29 74 8B 00 FF|6110:74 8B 00 FF|6220:74 8B 00 FF|6330:74 8B 00 FF|6440:74 8B 00 FF|"
        + "6790:74 8B|6794:08 F7|6900:74 8B 08 F7|7010:74 8B 09 F7|7120:74 8B 08 F7|7230:74 8B 08 F7|"
        + "7500:74 8B 40 BF|7610:74 8B 40 BF|7720:74 8B 40 BF|7830:74 8B 40 BF|7940:74 8B 40 BF|"
        + "8290:74 8B 48 B7|8400:74 8B 48 B7|8510:74 8B 48 B7|8620:74 8B 48 B7|8730:74 8B 48 B7|"

        // The door opens, with a low battery; then a return walk at 1.5 m/s, in which collisions leave 3, 1, 1 and 3 copies.
        + "15000:D9 D6 05 FA|15110:D9 D6 05 FA|15220:D9 D6 05 FA|15330:D9 D6 05 FA|15440:D9 D6 05 FA|"
        + "30000:74 8B 48 B7|30110:74 8B 48 B7|30220:74 8B 48 B7|30620:74 8B 40 BF|31020:74 8B 08 F7|"
        + "31420:74 8B 00 FF|31530:74 8B 00 FF|31640:74 8B 00 FF";

    private static readonly string[] Expected =
    {
        "gait/v1/h001/walk {'epoch':'f5d4616e','seq':1,'t':1772438406000,'dir':1,'v':798,'at':[0,790,1500,2290],'flags':16,"
            + "'tag':'690011a5'}",
        "gait/v1/h001/health {'epoch':'f5d4616e','t':1772438415715,'version':'" + FirmwareVersion.Text + "','boot':1,'uptimeS':15,"
            + "'reset':'power','freeBytes':null,'nativeFreeBytes':null,'faults':0,'settings':'aebaaf1c','line':'347dbe24',"
            + "'clock':{'state':'synced','stepAgeS':15,'maxDriftMs':0},'link':{'connects':1,'lastFault':null},'freezes':{'resets':0,'deafS':0},"
            + "'walks':{'next':2,'backlog':0,'lost':0,'waiting':0,'unstored':0,'partial':0,'outOfRange':0,'lastMmS':798,"
            + "'forward':{'n':1,'meanMmS':798,'sdMmS':0},'return':{'n':0,'meanMmS':0,'sdMmS':0}},"
            + "'events':{'next':1,'backlog':0,'lost':0},"
            + "'flash':{'usedBytes':4096,'damaged':0,'errors':0},'radio':{'frames':29,'rejected':2,'unknown':0,'ageS':0,'copies':5},"
            + "'sensors':{'line1':9,'line2':8,'line3':8,'line4':7,'kitchen':13,'door':0},'alerts':[{'name':'low-battery','sensor':'door'}]}",
        "gait/v1/h001/walk {'epoch':'f5d4616e','seq':2,'t':1772438430000,'dir':-1,'v':1525,'at':[1200,800,400,0],'flags':18,"
            + "'tag':'e068246c'}",
        "gait/v1/h001/health",
        "gait/v1/h001/events {'epoch':'f5d4616e','seq':1,'t':1772438402000,'flags':0,'events':[[0,'kitchen',1],"
            + "[4000,'line1',1],[4790,'line2',1],[5500,'line3',1],[6290,'line4',1],[13000,'door',1],"
            + "[28000,'line4',1],[28620,'line3',1],[29020,'line2',1],[29420,'line1',1]]}",
    };

    [TestMethod]
    public void AFixedCaptureGivesTheSameBytesOnEveryHost()
    {
        var rig = new Rig();
        rig.Inbox.Clear();
        foreach (string read in Capture.Split('|'))
        {
            string[] parts = read.Split(':');
            rig.Board.Receive(int.Parse(parts[0]), Ascii.FromHex(parts[1]));
        }

        rig.Board.RunFor(60_000);

        Assert.AreEqual(Expected.Length, rig.Inbox.Total);
        for (int i = 0; i < Expected.Length; i++)
        {
            // The report that follows the second walk is given by its topic alone.
            Payload message = rig.Inbox.At(i);
            Assert.AreEqual(Ascii.Json(Expected[i]), Expected[i] == message.Topic ? message.Topic : message.Topic + " " + message.Text);
        }
    }
}
