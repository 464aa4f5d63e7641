namespace GatewayFirmware.Gait;

internal interface IPassSink
{
    /// <summary>Takes three or four firings in order, and says whether they made a steady walk.</summary>
    bool OnPass(Pass pass);

    /// <summary>Two sensors fired, and no walk came of it.</summary>
    /// <param name="jammed">One of their bursts lacked several copies.</param>
    void OnPartialPass(bool jammed);
}
