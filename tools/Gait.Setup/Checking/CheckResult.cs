namespace Gait.Setup.Checking;

/// <param name="Name">What was checked.</param>
/// <param name="Passed">Whether it is in order.</param>
/// <param name="Detail">What was found, and after a failure what to do.</param>
internal sealed record CheckResult(string Name, bool Passed, string Detail)
{
    public static CheckResult Pass(string name, string detail) => new(name, true, detail);

    public static CheckResult Fail(string name, string detail) => new(name, false, detail);
}
