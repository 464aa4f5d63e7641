namespace Gait.Analysis.Common;

internal enum EquipmentEventKind
{
    Recalibrated,
    SensorFailed,
    SensorBack,
    SensorMoved,
}
