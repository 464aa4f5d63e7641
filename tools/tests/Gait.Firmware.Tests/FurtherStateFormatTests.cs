using Gait.Testing;
using GatewayFirmware.Tests.Support;

namespace Gait.Firmware.Tests;

/// <summary>
/// Opens a flash with the first layout of the further state: it belongs to the home h001, and its line has learned that the last
/// sensor moved by 25 cm. The fixture must never be regenerated.
/// </summary>
[TestClass]
internal sealed class FurtherStateFormatTests
{
    [TestMethod]
    public void TheMovedSensorIsRememberedAndSeqGoesOn()
    {
        var rig = new Rig(seed: 2);
        Array.ForEach(rig.Board.Flash.List(), rig.Board.Flash.Delete);
        foreach (string file in Directory.GetFiles(Repository.PathOf("tools/tests/Gait.Firmware.Tests/Fixtures/flash-further-v1")))
        {
            rig.Board.Flash.Install(Path.GetFileName(file), File.ReadAllBytes(file));
        }

        rig.Board.Clock.UtcMs = Rig.StartUtcMs + TimeSpan.MillisecondsPerDay;
        rig.Board.Start();
        rig.Board.RunFor(15_000);
        rig.Fire(0, 0, 1, 610, 2, 1220, 3, 2080);

        rig.Inbox.Last("walk").Expect("'seq':129,");
        rig.Inbox.Last("walk").ExpectSpeed(1000, 5);
        rig.Health().Expect("{'name':'sensor-moved','sensor':'line4'}");
    }
}
