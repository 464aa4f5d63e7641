using Gait.Model.Text;

namespace Gait.Model.Homes;

/// <summary>The home file's words for the enumerations.</summary>
internal static class HomeWords
{
    public static IReadOnlyDictionary<string, ReceiverModel> Receivers { get; } = new Dictionary<string, ReceiverModel>
    {
        ["w800rf32"] = ReceiverModel.W800,
        ["mr26a"] = ReceiverModel.Mr26a,
        ["none"] = ReceiverModel.None,
    };

    public static IReadOnlyDictionary<string, SensorKind> Kinds { get; } = new Dictionary<string, SensorKind>
    {
        ["motion"] = SensorKind.Motion,
        ["contact"] = SensorKind.Contact,
        ["entrance"] = SensorKind.Entrance,
    };

    public static IReadOnlyDictionary<string, DateOrder> DateOrders { get; } = new Dictionary<string, DateOrder>
    {
        ["dmy"] = DateOrder.DayFirst,
        ["mdy"] = DateOrder.MonthFirst,
        ["ymd"] = DateOrder.YearFirst,
    };

    public static string Of(ReceiverModel receiver) => Receivers.First(word => word.Value == receiver).Key;

    public static string Of(SensorKind kind) => Kinds.First(word => word.Value == kind).Key;
}
