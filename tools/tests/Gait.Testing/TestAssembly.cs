[assembly: DiscoverInternals]
[assembly: Parallelize(Scope = ExecutionScope.ClassLevel)]

namespace Gait.Testing;

/// <summary>Keeps the embedded broker's password file out of the home folder of whoever runs the tests.</summary>
file static class OwnDataFolder
{
    [System.Runtime.CompilerServices.ModuleInitializer]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2255", Justification = "A test assembly is an application.")]
    public static void Use() => Environment.SetEnvironmentVariable("XDG_DATA_HOME", Path.Combine(AppContext.BaseDirectory, "user-data"));
}
