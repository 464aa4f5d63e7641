using Gait.Testing;
using GatewayFirmware.Radio;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed class RecordedFramesTests
{
    [TestMethod]
    public void EveryListedFrameDecodesOrIsRejectedAsListed()
    {
        string[][] rows = [.. File.ReadLines(Repository.SharedData("x10-frames.tsv")).Skip(1).Select(line => line.Split('\t'))];

        Assert.HasCount(148, rows);
        foreach (string[] row in rows)
        {
            Assert.AreEqual(row[2], Describe(FrameDecoder.W800(Convert.FromHexString(row[0].Replace(" ", "")), 0)), row[0]);
        }
    }

    /// <summary>Words a frame as the list does.</summary>
    private static string Describe(int frame)
    {
        string address = Address.Format(Frame.AddressOf(frame));
        int code = frame & 0xFF;
        string id = $"id={address[^2..]}";
        string state = Frame.IsActive(frame) ? "ALERT" : "NORMAL";
        string delay = (code & 0x04) != 0 ? "min" : "max";
        string extras = ((code & 0x40) != 0 ? " tamper" : "") + (Frame.HasLowBattery(frame) ? " lowbat" : "");
        return Frame.KindOf(frame) switch
        {
            FrameKind.On => $"{address} ON",
            FrameKind.Off => $"{address} OFF",
            FrameKind.HouseCommand => $"{address[0]} {code switch { 0x88 => "BRIGHT", 0x98 => "DIM", _ => "other" }}",
            FrameKind.Contact => $"{id} contact {state} {delay}{extras}",
            FrameKind.SecurityMotion => $"{id} motion {state}{extras}",
            FrameKind.SecurityRemote => $"{id} remote {KeyName(code, delay.ToUpperInvariant())}",
            FrameKind.Entertainment => $"key={code:X2}",
            _ => "reject",
        };
    }

    private static string KeyName(int code, string delay) => (code & ~0x04) switch
    {
        0x02 => $"ARM_AWAY_{delay}",
        0x0A => $"ARM_HOME_{delay}",
        0x82 => "DISARM",
        0x42 => "LIGHTS_ON",
        0xC2 => "LIGHTS_OFF",
        _ => "PANIC",
    };
}
