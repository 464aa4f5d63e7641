using System;
using GatewayFirmware.Emulation;
using GatewayFirmware.Updates;

namespace GatewayFirmware.Tests.Support;

/// <summary>A rig whose board has been given the loader with version 0.3.0, and the operator who updates it.</summary>
internal sealed class LoaderRig
{
    public readonly Rig Rig;
    public readonly ChecksumLoader Loader;
    public readonly TestImage Flashed = new("0.3.0", attempt: 0);

    private long _orderId = 5000;

    public LoaderRig(Rig? rig = null)
    {
        Rig = rig ?? new Rig(quotaBlocks: 12 + (Updater.ReservedBytes / EmulatedFlash.BlockBytes));
        Loader = new ChecksumLoader(Rig.Board);
        Rig.Board.Loader = Loader;
        Flash.Install("update.key", Ascii.BytesOf("gait-update-key=1\nboard=" + TestImage.OwnBoard + "\nsecret=" + TestImage.OwnSecret + "\n"));
        Flash.Install("gg-u1-flashed.head", Ascii.BytesOf(Flashed.Head(Loader)));
        Flash.Install("gg-u1-flashed.code", Flashed.Code);
        Rig.PowerCycle();
    }

    public int PieceBytes { get; set; } = 128;

    public EmulatedFlash Flash => Rig.Board.Flash;

    public bool Runs(TestImage image) => image.Is(Loader.Loaded);

    /// <summary>Sends one step, and returns its reply. That is an earlier one if the power has failed.</summary>
    public Payload Step(string step, byte[] body, int at = 0)
    {
        byte[] head = Ascii.BytesOf(
            "id=" + (++_orderId).ToString() + Ascii.Json("\n{'do':'update','step':'" + step + "','at':" + at.ToString() + "}\n"));
        var order = new byte[head.Length + body.Length];
        Array.Copy(head, order, head.Length);
        Array.Copy(body, 0, order, head.Length, body.Length);
        Rig.Deliver("config", order);

        // An image on trial also answers its own order.
        Payload[] replies = Rig.Inbox.On("reply");
        int last = replies.Length - 1;
        return replies[last > 0 && replies[last].Has("{'id':1,") ? last - 1 : last];
    }

    public Payload State() => Step("state", new byte[0]);

    public Payload Offer(TestImage image) => Step("offer", Ascii.BytesOf(image.Head(Loader)));

    public Payload Piece(TestImage image, int at) =>
        Step("piece", Bytes.Slice(image.Code, at, Integers.Min(at + PieceBytes, image.Code.Length)), at);

    public Payload Install() => Step("install", new byte[0]);

    /// <summary>Sends the pieces that the board lacks.</summary>
    public void Pieces(TestImage image)
    {
        for (int at = (int)State().Number("received"); at < image.Code.Length; at += PieceBytes)
        {
            Piece(image, at).Expect("'ok':true");
        }
    }

    /// <summary>Sends the image, after which the board restarts.</summary>
    public void Send(TestImage image)
    {
        Offer(image).Expect("'ok':true");
        Pieces(image);
        Install().Expect("'ok':true");
    }

    public void HearKitchen() => Rig.Burst("44 BB 00 FF");

    public TestImage Keep(string version, int attempt)
    {
        var image = new TestImage(version, attempt);
        Send(image);
        HearKitchen();
        State().Expect("'version':'" + version + "','phase':'settled'");
        return image;
    }

    public void ExpectRollback(string version, string why, TestImage runs)
    {
        Payload health = Rig.Health();
        health.Expect("'rolledBack':{'version':'" + version + "','why':'" + why + "'}");
        health.Expect("{'name':'update-rolled-back'}");
        Assert.IsTrue(Runs(runs), "It does not run " + runs.Version);
    }
}
