using Gait.Model;

namespace Gait.Device;

/// <summary>Where the device projects are, from the root of the checkout.</summary>
internal static class Checkout
{
    public const string Core = "GatewayFirmware/Core/GatewayFirmware.Core.nfproj";
    public const string Application = "GatewayFirmware/Esp32/GatewayFirmware.Esp32.nfproj";
    public const string Updates = "GatewayFirmware/Updates/GatewayFirmware.Updates.nfproj";
    public const string Loader = "GatewayFirmware/Loader/GatewayFirmware.Loader.nfproj";
    public const string Benchmarks = "GatewayFirmware/Benchmarks/GatewayFirmware.Benchmarks.nfproj";
    public const string SelfTest = "GatewayFirmware/SelfTest/GatewayFirmware.SelfTest.nfproj";
    public const string Tests = "GatewayFirmware.Tests/GatewayFirmware.Tests.nfproj";

    public static IReadOnlyList<string> Projects { get; } = [Core, Updates, Application, Loader, Benchmarks, SelfTest, Tests];

    public static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "nfproj.props")))
            {
                return folder.FullName;
            }
        }

        throw new BadInputException("This program runs inside a checkout: `dotnet run --project tools/Gait.Device`.");
    }
}
