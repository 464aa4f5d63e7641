using Gait.Gateway.Hosting;

namespace Gait.Gateway.Tests.Hosting;

[TestClass]
internal sealed class QueuedReceiverTests
{
    [TestMethod]
    public void ALongReadComesInPartsAndIsNotJoinedToTheNext()
    {
        var receiver = new QueuedReceiver();
        byte[] buffer = new byte[2];
        receiver.Add(10, [1, 2, 3]);
        receiver.Add(20, [4]);
        (int, byte, long) Next() => (receiver.Read(buffer), buffer[0], receiver.ReadAtUs);

        Assert.AreEqual((2, (byte)1, 10L), Next());
        Assert.AreEqual((1, (byte)3, 10L), Next());
        Assert.AreEqual((1, (byte)4, 20L), Next());
        Assert.AreEqual(0, receiver.Read(buffer));
    }
}
