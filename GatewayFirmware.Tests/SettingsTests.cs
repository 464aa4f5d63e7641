using GatewayFirmware.Settings;
using GatewayFirmware.Tests.Support;

namespace GatewayFirmware.Tests;

[TestClass]
internal sealed class SettingsTests
{
    [TestMethod]
    [DataRow("gait-settings=2\nend\n", "line 1 is not")]
    [DataRow("gait-settings=1\nend\n", "home is missing")]
    [DataRow("gait-settings=1\nhome=a/b\nend\n", "line 2: home")]
    [DataRow(Rig.Head + "colour=red\nend\n", "line 3: this firmware knows no such key")]
    [DataRow(Rig.Head + "sensor=B9,a\nsensor=B9,b\nend\n", "line 4: the address")]
    [DataRow(Rig.Head + "sensor=B9,a\nsensor=B11,a\nend\n", "line 4: the id")]
    [DataRow(Rig.Head + "sensor=B9\nend\n", "line 3: sensor takes")]
    [DataRow(Rig.Head + Rig.Sensors + "end\n", "line goes with positionsMm")]
    [DataRow(Rig.Head + Rig.Sensors + "positionsMm=0,610,600,1830\nend\n", "positionsMm must rise")]
    [DataRow(Rig.Head + Rig.Sensors + Rig.EvenLine + "line=0,1,1,3\nend\n", "line must name different")]
    [DataRow(Rig.Head + Rig.Sensors + Rig.EvenLine + "forward=1,2,3\nend\n", "line 11: a model")]
    [DataRow(Rig.Head + "end\nhome=b\n", "there is text after")]
    public void AFaultIsNamed(string text, string reason)
    {
        Assert.IsNull(SettingsParser.Parse(Ascii.BytesOf(text), out string? error));
        Assert.IsTrue(error!.StartsWith(reason), error);
    }

    [TestMethod]
    public void ThePasswordAndLineEndsAreNotPartOfTheChecksum()
    {
        GatewaySettings? plain = SettingsParser.Parse(Ascii.BytesOf(Rig.Head + "end\n"), out _);
        GatewaySettings? other = SettingsParser.Parse(Ascii.BytesOf("gait-settings=1\r\npassword=a=b\r\nhome=h001\r\nend\r\n"), out _);

        Assert.AreEqual(plain!.Checksum, other!.Checksum);
        Assert.AreEqual("a=b", other.Password);
    }

    [TestMethod]
    public void TextIsReadAsUtf8()
    {
        Assert.AreEqual("K\u00fc\u20ac", Utf8.Decode(Ascii.FromHex("4B C3 BC E2 82 AC"), 0, 6));
        Assert.IsNull(Utf8.Decode(Ascii.FromHex("4B FC"), 0, 2));
        Assert.IsNull(Utf8.Decode(Ascii.FromHex("E0 80 A2"), 0, 3));
        Assert.IsNull(Utf8.Decode(Ascii.FromHex("09"), 0, 1));
    }

    [TestMethod]
    public void ASensorsIdStaysTextInJson() =>
        new Rig(Rig.EvenLine + "sensor=,a\"b\\,c\n").Health().Expect("'a\\'b\\\\,c':null}");
}
