using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Model.Time;
using Gait.Server.Alarms;
using NodaTime;

namespace Gait.Server.Delivering;

/// <summary>An alarm about the service itself. It is not stored, because the database may be what it is about.</summary>
internal static class ServiceNotice
{
    /// <summary>The id's number is the millisecond of the day, so all instances that tell of one trouble give it one id.</summary>
    public static Alarm Of(long sinceMs, string summary, ConditionKind? cause = null)
    {
        LocalDate day = Instant.FromUnixTimeMilliseconds(sinceMs).InUtc().Date;
        string id = $"{Alarm.Fleet}/{AlarmKind.Equipment}/{Wording.Iso(day)}/{sinceMs % LocalCalendar.DayMs}";
        return new Alarm(id, Alarm.Fleet, AlarmKind.Equipment, Instant.FromUnixTimeSeconds(sinceMs / 1000), summary, day)
        {
            Cause = cause ?? Catalogue.UnknownAlert,
        };
    }
}
