using Gait.Testing;

namespace Gait.Setup.Tests.Flashing;

internal static class Fixture
{
    public static string PathOf(string name) => Repository.PathOf("tools/tests/Gait.Setup.Tests/Flashing/Fixtures/" + name);
}
