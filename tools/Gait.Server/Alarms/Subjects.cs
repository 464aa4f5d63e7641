using System.Globalization;
using Gait.Model.Messages;

namespace Gait.Server.Alarms;

/// <summary>The subjects of concerns. One that begins with <see cref="Standing"/> lasts for as long as the status shows it.</summary>
internal static class Subjects
{
    public const string Standing = "status/";
    public const string Gateway = Standing + "gateway";
    public const string Walks = Standing + "walks";
    public const string Broker = Standing + "broker";
    public const string MostGateways = Standing + "most-gateways";
    public const string Lost = "lost/";

    private const string AlertStart = Standing + "alert/";

    public static bool IsStanding(string subject) => subject.StartsWith(Standing, StringComparison.Ordinal);

    /// <summary>Whether it comes from the daily analysis, and not from the status.</summary>
    public static bool IsAnalysed(string subject) => !IsStanding(subject) && LostCount(subject) == 0;

    public static string Of(Alert alert) => $"{AlertStart}{alert.Name}/{alert.Sensor}";

    public static Alert? AlertOf(string subject) =>
        subject.StartsWith(AlertStart, StringComparison.Ordinal) ? new Alert(subject[AlertStart.Length..].Split('/')[0]) : null;

    /// <summary>How many records a home had lost in all when this alarm was raised; 0 for any other subject.</summary>
    public static long LostCount(string subject) =>
        subject.StartsWith(Lost, StringComparison.Ordinal) ? long.Parse(subject[Lost.Length..], CultureInfo.InvariantCulture) : 0;
}
