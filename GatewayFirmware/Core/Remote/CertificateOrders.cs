using GatewayFirmware.Ports;
using GatewayFirmware.Settings;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Remote;

/// <summary>Takes certificate files piece by piece, straight to flash, where they wait for settings that put them on trial.</summary>
internal static class CertificateOrders
{
    public const string FlashFailing = "the flash is failing";

    /// <summary>Answers whether a file is the one in force.</summary>
    public static Reply Compare(long id, FlatJson order, CurrentSettings current)
    {
        int file = FileOf(order);
        bool held = file >= 0 && order.Whole("checksum") == current.Credentials.ChecksumOf(file, current.Places);
        return new Reply(id, file >= 0, held ? "held" : "not held") { Mark = held ? "held" : null };
    }

    /// <summary>Stores a piece, and returns null or the reason why not.</summary>
    public static string? Store(FlatJson order, byte[] piece, CurrentSettings current)
    {
        int file = FileOf(order);
        long at = order.Whole("at");
        if (file < 0 || at < 0 || at + piece.Length > CertificateFiles.MaxBytes)
        {
            return "no such file, or over 4096 bytes";
        }

        GuardedFlash flash = current.Flash;
        string name = CertificateFiles.NameOf(file, CertificateFiles.Moved(file, current.Places));
        if (at > 0 && flash.Length(name) != at)
        {
            return "the piece is out of order";
        }

        return (at > 0 || flash.Delete(name)) && flash.Append(name, piece, piece.Length) ? null : FlashFailing;
    }

    /// <summary>The places with the files that the order names by their checksums, or -1 if one has not arrived whole.</summary>
    public static int PlacesFor(FlatJson? order, CurrentSettings current)
    {
        int places = current.Places;
        for (int file = 0; order != null && file < CertificateFiles.Count; file++)
        {
            long wanted = order.Whole(CertificateFiles.NameOf(file, 0));
            if (wanted > 0 && wanted != current.Credentials.ChecksumOf(file, places))
            {
                places = CertificateFiles.Moved(file, places);
                if (wanted != current.Credentials.ChecksumOf(file, places))
                {
                    return -1;
                }
            }
        }

        return places;
    }

    private static int FileOf(FlatJson order)
    {
        int file = CertificateFiles.Count - 1;
        while (file >= 0 && order.Text("file") != CertificateFiles.NameOf(file, 0))
        {
            file--;
        }

        return file;
    }
}
