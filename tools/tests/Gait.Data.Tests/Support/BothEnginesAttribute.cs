using System.Reflection;

namespace Gait.Data.Tests.Support;

/// <summary>Runs a test once on each database.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BothEnginesAttribute : Attribute, ITestDataSource
{
    public IEnumerable<object?[]> GetData(MethodInfo methodInfo) => [[Engine.Sqlite], [Engine.Postgres]];

    public string GetDisplayName(MethodInfo methodInfo, object?[]? data) => $"{methodInfo.Name} ({data?[0]})";
}
