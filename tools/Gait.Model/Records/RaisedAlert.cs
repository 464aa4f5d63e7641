using Gait.Model.Messages;

namespace Gait.Model.Records;

/// <summary>A stretch of time during which the firmware showed an alert. It has no end if it still stood when the recording ended.</summary>
internal sealed record RaisedAlert(Alert Alert, long FromUtcMs, long? UntilUtcMs);
