using Gait.Data.Reading;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Testing;

namespace Gait.Analysis.Tests.Visits;

/// <summary>The real recordings, with the home files that the docs use.</summary>
internal static class CasasHomes
{
    public static HomeHistory Home2 => field ??= Read("casas-home2.json", "casas-home2.txt.gz");

    public static HomeHistory Tm000 => field ??= Read("casas-tm000.json", "casas-tm000.txt");

    private static HomeHistory Read(string homeFile, string recording)
    {
        Home home = HomeFile.Load(Repository.PathOf($"docs/examples/{homeFile}"));
        return new HomeHistory(home, [], [.. EventLog.Read(Repository.SharedData(recording), home, _ => { })]);
    }
}
