using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Setup.Brokers;
using Gait.Setup.Flashing;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Brokers;

/// <summary>gait configure with a changed client certificate, on a real Mosquitto.</summary>
[TestClass]
internal sealed class ClientCertificateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ANewCertificateIsSentOnceAndOutlastsTheOldFiles()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"], clientCertificates: true);
        Home flashed = Certified(mosquitto, "first");
        Home renewed = Certified(mosquitto, "second");
        await using GatewayHost gateway = await Site.StartGatewayAsync(flashed, _folder.PathOf("state"), password: null);

        Assert.AreEqual("h001: applied", (await ConfigureAsync(flashed)).Expect(0).Out.Trim());
        GaitRun run = (await ConfigureAsync(renewed)).Expect(0);
        Assert.AreEqual("h001: applied, with broker.certificate, broker.key", run.Out.Trim());
        Assert.Contains("passes through the broker", run.Error);
        Assert.Contains("expires on", run.Error);

        File.Delete(flashed.Broker!.KeyFile!);
        Assert.AreEqual("h001: applied", (await ConfigureAsync(renewed)).Expect(0).Out.Trim());
    }

    [TestMethod]
    public async Task AKeyIsNotSentWhereTheOperatorsAccountCouldReadIt()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001", "@operator"]);
        await using GatewayHost gateway =
            await Site.StartGatewayAsync(Certified(mosquitto, "first"), _folder.PathOf("state"), Mosquitto.PasswordOf("h001"));
        (await ConfigureAsync(Certified(mosquitto, "second"), "--user", "@operator")).Expect(0);

        // Without the role that denies it, an operator reads configurations, as on many another broker.
        string accounts = new BrokerFolder(mosquitto.Folder).AccountsFile;
        await File.WriteAllTextAsync(accounts, (await File.ReadAllTextAsync(accounts)).Replace("/config", "/unused"));
        await mosquitto.RestartAsync();
        await Eventually.TrueAsync(() => !gateway.Online, () => "the gateway to miss the broker");
        await Site.WalkAsync(gateway);
        await Eventually.TrueAsync(() => gateway.Online, () => mosquitto.Log);
        Home third = Certified(mosquitto, "third");

        Assert.Contains("broker.key was not sent", (await ConfigureAsync(third, "--user", "@operator")).Expect(1).Error);
        Assert.ContainsSingle(Directory.GetFiles(_folder.PathOf("state"), "*client.key"));
        (await ConfigureAsync(third, "--user", "@operator", "--keep-certificates")).Expect(0);
    }

    [TestMethod]
    public async Task WhatIsComparedIsWhatFlashingStores()
    {
        using Mosquitto mosquitto = await Mosquitto.StartOpenAsync();
        Broker broker = Certified(mosquitto, "first").Broker! with { Tls = true };

        Assert.AreSequenceEqual(
            BrokerCertificates.For(broker).Select(file => $"{file.Name} {Convert.ToHexString(file.Content!)}"),
            CertificateFile.Readable(broker).Select(file => $"{file.Name} {Convert.ToHexString(file.Content)}"));
    }

    private static Home Certified(Mosquitto mosquitto, string name)
    {
        (string certificate, string key) = mosquitto.Authority.Issue(name, "h001");
        var broker = new Broker(Mosquitto.Host, mosquitto.Port, Tls: true) { CaFile = mosquitto.Authority.CaFile };
        return SampleHomes.Line() with { Broker = broker with { CertificateFile = certificate, KeyFile = key } };
    }

    private Task<GaitRun> ConfigureAsync(Home home, params string[] options)
    {
        HomeFile.Save(home, _folder.PathOf("home.json"));
        var environment = new Dictionary<string, string> { [BrokerConnection.PasswordVariable] = Mosquitto.PasswordOf("@operator") };
        return GaitRun.OfAsync(["configure", "--config", _folder.PathOf("home.json"), .. options], input: null, environment);
    }
}
