using Gait.Model.Homes;
using Gait.Setup.Drafting;
using Gait.Testing;

namespace Gait.Cli.Tests.Installer;

[TestClass]
internal sealed class InitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string HomePath => _folder.PathOf("home.json");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task PromptsAndFlagsWriteTheSameFileAndASlipIsAskedAgain()
    {
        string typed = "flat/1\nh7\nMars\neurope/berlin\nmqtt://broker.example.org\n0 60,5 120 185\nkitchen, "
            + "[red]bed room\nfront\n22:00-7:00\n";
        GaitRun asked = (await GaitRun.OfAsync(["init", "--config", HomePath], typed)).Expect(0);
        (await GaitRun.OfAsync(
            "init", "--config", _folder.PathOf("flags.json"), "--home", "h7", "--timezone", "Europe/Berlin",
            "--broker", "mqtt://broker.example.org", "--positions", "0,60.5,120,185", "--room", "kitchen", "--room", "[red]bed room",
            "--door", "front", "--led-off", "22:00-07:00")).Expect(0);

        Assert.AreEqual(File.ReadAllText(_folder.PathOf("flags.json")), File.ReadAllText(HomePath));
        Assert.Contains("\"flat/1\"", asked.Error);
        Assert.Contains("[red]bed room", asked.Out);
        Assert.AreEqual(
            File.ReadAllText(Repository.PathOf("docs/schemas/home.schema.json")),
            File.ReadAllText(_folder.PathOf(HomeFile.Load(HomePath).Schema!)));
    }

    [TestMethod]
    public async Task ProposedAddressesAvoidGhostsDuskCodesA1AndTheNeighbours()
    {
        string rooms = string.Join(',', Enumerable.Range(1, 48).Select(number => $"room{number}"));

        (await GaitRun.OfAsync("init", "--config", HomePath, "--home", "h1", "--avoid", "b,D", "--room", rooms)).Expect(0);

        Home home = HomeFile.Load(HomePath);
        Assert.HasCount(52, home.Sensors);
        Assert.IsEmpty(AddressPlan.Risks(home));
        Assert.IsEmpty(home.Sensors.Where(sensor => sensor.Address![0] is 'A' or 'B' or 'D'));
    }

    [TestMethod]
    [DataRow("", "--home NAME")]
    [DataRow("--home a+b", "home is \"a+b\"")]
    [DataRow("--home h --timezone Berlin", "Did you mean \"Europe/Berlin\"")]
    [DataRow("--home h --positions 0,122,61,183", "positionsCm is [0,122,61,183]")]
    [DataRow("--home h --positions 0,2ft,4ft,6ft", "\"2ft\"")]
    [DataRow("--home h --room line1", "\"line1\"")]
    [DataRow("--home h --receiver cm19a", "\"cm19a\"")]
    [DataRow("--home h --receiver mr26a --door front", "cannot hear the contact on the door \"front\"")]
    [DataRow("--home h --avoid Z", "\"Z\"")]
    [DataRow("--home h --avoid BCDEFGHIJKLMNOP", "safe addresses")]
    [DataRow("--home h --ca ca.pem", "broker.url is missing")]
    public async Task BadAnswersWriteNothing(string flags, string expected)
    {
        GaitRun run = await GaitRun.OfAsync(
            ["init", "--config", HomePath, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Contains(expected, run.Expect(2).Error);
        Assert.IsEmpty(Directory.GetFiles(_folder.Root));
    }

    [TestMethod]
    public async Task AMisspeltCaFileIsPointedOutAtOnce()
    {
        Task<GaitRun> InitAsync(string ca) => GaitRun.OfAsync(
            "init", "--config", HomePath, "--force", "--home", "h1", "--broker", "mqtts://broker.example.org", "--ca", ca);

        Assert.Contains("there is no file", (await InitAsync(_folder.PathOf("ca.pme"))).Expect(0).Error);
        Assert.IsEmpty((await InitAsync(_folder.Write("ca.pem", ""))).Expect(0).Error);
    }

    [TestMethod]
    public async Task ADraggedFileLosesItsQuotesAndTwoPositionsAreCounted()
    {
        string ca = _folder.Write("my ca.pem", "");

        GaitRun run = await GaitRun.OfAsync(["init", "--config", HomePath], $"h1\nUTC\nbroker.example.org\n'{ca}' \n0 60\n");

        Assert.Contains("must list 3 values, not 2", run.Expect(0).Error);
        Assert.AreEqual(ca, HomeFile.Load(HomePath).Broker!.CaFile);
    }

    [TestMethod]
    public async Task AnExistingFileIsNeverLost()
    {
        _folder.Write("home.json", "precious");

        Assert.Contains("--force", (await GaitRun.OfAsync("init", "--config", HomePath, "--home", "h1")).Expect(2).Error);
        (await GaitRun.OfAsync("init", "--config", HomePath, "--home", "h1", "--force")).Expect(0);

        Assert.AreEqual("precious", File.ReadAllText($"{HomePath}.bak"));
    }
}
