using System.Collections.Concurrent;
using Gait.Gateway.Hosting;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Testing;

namespace Gait.Gateway.Tests.Hosting;

[TestClass]
internal sealed class SerialPumpTests
{
    [TestMethod]
    public async Task EveryByteValueArrivesBeforeAndAfterAnUnplugging()
    {
        using var folder = new TempFolder();
        using var first = new PseudoTerminal();
        using var second = new PseudoTerminal();
        string device = File.CreateSymbolicLink(folder.PathOf("receiver"), first.Device).FullName;
        byte[] all = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        var heard = new ConcurrentQueue<byte>();
        var notices = new ConcurrentQueue<string>();
        string Said() => string.Join('\n', notices);
        using var pump = new SerialPump(device, ReceiverModel.W800, bytes => Array.ForEach(bytes, heard.Enqueue), notices.Enqueue);

        first.Write(all);
        await Eventually.TrueAsync(() => heard.Count == 256, Said);
        File.Delete(device);
        first.Dispose();
        await Eventually.TrueAsync(() => notices.Count == 2, Said);
        File.CreateSymbolicLink(device, second.Device);
        await Eventually.TrueAsync(() => notices.Count == 3, Said);
        second.Write(all);
        await Eventually.TrueAsync(() => heard.Count == 512, Said);

        CollectionAssert.AreEqual(all.Concat(all).ToArray(), heard.ToArray());
        Assert.Contains("has gone", notices.ElementAt(1));
    }

    [TestMethod]
    [DataRow("missing", "no serial port")]
    [DataRow("plain.txt", "not a serial port")]
    [DataRow("", "not a serial port")]
    public void WhatIsNotAPortIsBadInput(string name, string words)
    {
        using var folder = new TempFolder();
        folder.Write("plain.txt", "text");

        Assert.Contains(words, Assert.ThrowsExactly<BadInputException>(() => ReceiverPort.Open(folder.PathOf(name), default)).Message);
    }
}
