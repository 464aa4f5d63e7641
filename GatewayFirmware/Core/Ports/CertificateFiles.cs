namespace GatewayFirmware.Ports;

/// <summary>
/// Names the PEM files of a connection. Each is in one of three places: 0 is the installer's file, and files from afar take
/// turns in 1 and 2. One number holds the places of all files, in two bits each.
/// </summary>
internal static class CertificateFiles
{
    public const int Authority = 0;
    public const int Certificate = 1;
    public const int Key = 2;
    public const int Count = 3;

    /// <summary>The most that a file from afar may hold.</summary>
    public const int MaxBytes = 4096;

    public static int PlaceOf(int file, int places) => (places >> (2 * file)) & 3;

    /// <summary>The places once this file has moved to the one that is free.</summary>
    public static int Moved(int file, int places) => places + ((PlaceOf(file, places) == 2 ? -1 : 1) << (2 * file));

    /// <summary>With <paramref name="places"/> 0, it is also the file's name in messages.</summary>
    public static string NameOf(int file, int places)
    {
        string name = file == Authority ? "ca.pem" : file == Certificate ? "client.pem" : "client.key";
        int place = PlaceOf(file, places);
        return place == 0 ? name : "gg-t1-" + place.ToString() + "-" + name;
    }
}
