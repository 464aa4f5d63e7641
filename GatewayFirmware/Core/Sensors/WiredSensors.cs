using GatewayFirmware.Settings;
using GatewayFirmware.Time;

namespace GatewayFirmware.Sensors;

/// <summary>A home's wired sensors. Each is told the time of every edge, so that their firings come out in order.</summary>
internal sealed class WiredSensors
{
    /// <summary>By the sensors' indexes, with null for those that are not wired. It is empty in a home without pins.</summary>
    public readonly WiredSensor?[] All;

    public readonly long WarmMs;
    public readonly IPinSink Sink;

    /// <param name="settings">The sensors.</param>
    /// <param name="warmMs">When the PIRs have warmed up.</param>
    /// <param name="sink">Takes the firings.</param>
    public WiredSensors(GatewaySettings settings, long warmMs, IPinSink sink)
    {
        WarmMs = warmMs;
        Sink = sink;
        All = new WiredSensor[settings.WiredCount > 0 ? settings.Sensors.Length : 0];
        for (int i = 0; i < All.Length; i++)
        {
            All[i] = settings.Sensors[i].Pin < 0 ? null : new WiredSensor(settings.Sensors[i], i, this);
        }
    }

    /// <summary>Takes an edge, or with -1 only the time. Returns when a level that has changed will have settled.</summary>
    public long Take(int edge, long atMs)
    {
        long dueMs = Millis.Never;
        foreach (WiredSensor? sensor in All)
        {
            long settledMs = sensor == null ? dueMs : sensor.Take(edge, atMs);
            dueMs = settledMs < dueMs ? settledMs : dueMs;
        }

        return dueMs;
    }
}

/// <summary>Takes the firings of wired sensors.</summary>
internal interface IPinSink
{
    /// <param name="sensor">Its index in the settings.</param>
    /// <param name="active">Motion, or a contact that has opened.</param>
    /// <param name="atMs">When the level changed.</param>
    /// <param name="uncertain">The pulse may not be the first that the walker caused.</param>
    void OnPinFiring(int sensor, bool active, long atMs, bool uncertain);
}
