using GatewayFirmware.Storage;

namespace GatewayFirmware.Settings;

/// <summary>The settings in force, for the stages that outlive a change of them.</summary>
internal sealed class CurrentSettings(SettingsStore store, int maxSensors)
{
    public readonly SettingsStore Store = store;
    public readonly Credentials Credentials = new(store.Flash);

    /// <summary>The most sensors that the board has room for.</summary>
    public readonly int MaxSensors = maxSensors;

    public GatewaySettings Value = store.Load();

    /// <summary>The latest settings from afar were given up, so these are the ones from before.</summary>
    public bool RolledBack;

    public GuardedFlash Flash => Store.Flash;

    /// <summary>Where the certificate files in force are.</summary>
    public int Places => Credentials.Places(Value);
}
