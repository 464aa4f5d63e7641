using GatewayFirmware.Radio;
using GatewayFirmware.Settings;

namespace GatewayFirmware.Sensors;

/// <summary>Is shown every burst on the air, from any address, and every firing of a pin. The installer's tools listen so.</summary>
internal interface ISensorListener : IBurstSink
{
    void OnPin(SensorSettings sensor, bool active, long atMs);
}
