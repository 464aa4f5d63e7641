using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Gait.Testing;

/// <summary>Finds the checkout's own files, and the outside recordings beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>The path of an outside recording. Skips the test where it is absent.</summary>
    public static string SharedData(string name)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", name));
        if (!Path.Exists(path))
        {
            Assert.Inconclusive($"Skipped: ../shared/data/{name} is absent. Outside recordings are not part of the repository.");
        }

        return path;
    }

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "GaitGateway.sln")))
            {
                return folder.FullName;
            }
        }

        throw new InvalidOperationException("The tests must run inside a checkout.");
    }
}
