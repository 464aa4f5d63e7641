using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Gait.Testing;

/// <summary>Finds the outside programs that tests use.</summary>
internal static class Programs
{
    /// <summary>The program's full path. Skips the test where it is not installed.</summary>
    public static string Find(string program, string debianPackage)
    {
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        string? path = folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
        if (path is null)
        {
            Assert.Inconclusive($"Skipped: {program} is not installed. On Debian: apt-get install {debianPackage}.");
        }

        return path;
    }
}
