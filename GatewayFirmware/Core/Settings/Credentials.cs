using System;
using GatewayFirmware.Ports;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Settings;

/// <summary>
/// The passwords that came from afar, and the places of the certificate files. They belong to one home at one host, and outlast
/// any other change of the settings. The constants below give the stored layout.
/// </summary>
internal sealed class Credentials
{
    public const string FilePrefix = "gg-k1-";

    /// <summary>The checksum of HOME/HOST. With another home or host in the settings, the record is ignored.</summary>
    private const int OwnerAt = 0;

    /// <summary>The checksum of the installed ca.pem XOR that of client.pem. A change puts the installed files in force.</summary>
    private const int InstalledAt = 4;

    /// <summary>The checksum of the settings last put on trial, inverted if the trial did not change them.</summary>
    private const int TrialSettingsAt = 8;

    // The places of the certificate files, as CertificateFiles packs them: those in force, and those of that trial.
    private const int PlacesAt = 12;
    private const int TrialPlacesAt = 13;

    /// <summary>The newest password's length in two bytes. That password and the one before it follow, in UTF-16.</summary>
    private const int NewestLengthAt = 14;

    private const int HeadBytes = 16;
    private const int MaxBytes = HeadBytes + 1024;
    private const int ReadBytes = 256;

    /// <summary>Beside a trial's places: its settings name another broker, which the passwords are not for.</summary>
    private const int LeavesBroker = 0x40;

    private readonly GuardedFlash _flash;

    /// <summary>Null until something has come from afar.</summary>
    private byte[]? _record;

    public Credentials(GuardedFlash flash)
    {
        _flash = flash;
        byte[]? stored = NewFile().Load();
        _record = stored != null && stored.Length >= HeadBytes ? stored : null;
        if (_record != null && _record[PlacesAt] != 0 && Number(InstalledAt) != InstalledChecksum())
        {
            // An installer has brought other certificates since.
            _record[PlacesAt] = 0;
            _record[TrialPlacesAt] = 0;
        }
    }

    public int Places(GatewaySettings settings) => BelongTo(settings) ? _record![PlacesAt] : 0;

    /// <summary>The password to try first.</summary>
    public string? FirstPassword(GatewaySettings settings) => Held(settings, newest: true) ?? settings.Password;

    /// <summary>The password to try after a refusal. The newest, the one before it and the settings' own take turns.</summary>
    public string? PasswordAfter(string? refused, GatewaySettings settings)
    {
        string? newest = Held(settings, newest: true);
        string? older = Held(settings, newest: false);
        return newest == null ? settings.Password
            : refused == newest ? older
            : refused == older && older != settings.Password ? settings.Password
            : newest;
    }

    /// <summary>Keeps a new password beside the one that works.</summary>
    public bool Hold(string password, string? working, GatewaySettings settings)
    {
        string both = working == password || working == null ? password : password + working;
        byte[] record = Draft(HeadBytes + (2 * both.Length), settings);
        Bytes.Put(record, NewestLengthAt, password.Length, 2);
        for (int i = 0; i < both.Length; i++)
        {
            Bytes.Put(record, HeadBytes + (2 * i), both[i], 2);
        }

        return Save(record);
    }

    /// <summary>Notes what a trial would change, so that a power cut cannot part new settings from their certificates.</summary>
    public bool Prepare(GatewaySettings old, GatewaySettings next, int places)
    {
        if (_record == null && places == 0)
        {
            return true;
        }

        // Settings that do not change cannot tell afterwards whether the trial ended well.
        byte[] record = Draft(BelongTo(old) ? _record!.Length : HeadBytes, old);
        Bytes.Put(record, TrialSettingsAt, next.Checksum == old.Checksum ? ~next.Checksum : next.Checksum, 4);
        record[TrialPlacesAt] = (byte)(places | (next.HasBrokerOf(old) ? 0 : LeavesBroker));
        return Save(record);
    }

    /// <summary>Puts the prepared files in force, once their settings are stored. Passwords never go to another broker.</summary>
    public bool Commit(GatewaySettings settings)
    {
        if (_record == null)
        {
            return true;
        }

        bool keepsPasswords = BelongTo(settings) && (_record[TrialPlacesAt] & LeavesBroker) == 0;
        byte[] record = Draft(keepsPasswords ? _record.Length : HeadBytes, settings);
        record[PlacesAt] = (byte)(_record[TrialPlacesAt] & ~LeavesBroker);
        record[TrialPlacesAt] = record[PlacesAt];
        Bytes.Put(record, NewestLengthAt, keepsPasswords ? Bytes.Get(_record, NewestLengthAt, 2) : 0, 2);
        Bytes.Put(record, InstalledAt, InstalledChecksum(), 4);
        return Save(record);
    }

    /// <summary>After a restart in a trial whose settings are in force: whether its files are too, or can be.</summary>
    public bool Resume(GatewaySettings settings) =>
        _record == null || (Number(TrialSettingsAt) == settings.Checksum ? Commit(settings) : _record[PlacesAt] == _record[TrialPlacesAt]);

    /// <summary>Deletes the files from afar that are not in force.</summary>
    public void Sweep(GatewaySettings settings)
    {
        for (int i = 0; _record != null && i < 2 * CertificateFiles.Count; i++)
        {
            int file = i / 2;
            int place = 1 + (i % 2);
            string name = CertificateFiles.NameOf(file, place << (2 * file));
            if (place != CertificateFiles.PlaceOf(file, Places(settings)) && _flash.Length(name) >= 0)
            {
                _flash.Delete(name);
            }
        }
    }

    /// <summary>The low 31 bits of a file's CRC-32; 0 for a missing file. It is read in parts, to spare the heap.</summary>
    public int ChecksumOf(int file, int places)
    {
        string name = CertificateFiles.NameOf(file, places);
        var part = new byte[ReadBytes];
        int checksum = 0;
        for (int at = 0, length = _flash.Length(name); at < length; at += ReadBytes)
        {
            checksum = Crc32.Extend(checksum, part, 0, _flash.Read(name, at, part, ReadBytes));
        }

        return checksum & int.MaxValue;
    }

    private static int OwnerOf(GatewaySettings settings) => Crc32.Of(settings.Home + "/" + settings.Host);

    private int InstalledChecksum() => ChecksumOf(CertificateFiles.Authority, 0) ^ ChecksumOf(CertificateFiles.Certificate, 0);

    private bool BelongTo(GatewaySettings settings) => _record != null && Number(OwnerAt) == OwnerOf(settings);

    private int Number(int at) => (int)Bytes.Get(_record!, at, 4);

    private string? Held(GatewaySettings settings, bool newest)
    {
        if (!BelongTo(settings))
        {
            return null;
        }

        int split = HeadBytes + (2 * (int)Bytes.Get(_record!, NewestLengthAt, 2));
        int start = newest ? HeadBytes : split;
        var letters = new char[((newest ? split : _record!.Length) - start) / 2];
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = (char)Bytes.Get(_record!, start + (2 * i), 2);
        }

        return letters.Length == 0 ? null : new string(letters);
    }

    /// <summary>A copy of the record if it belongs to these settings, and otherwise an empty one that does.</summary>
    private byte[] Draft(int length, GatewaySettings settings)
    {
        var record = new byte[length];
        if (BelongTo(settings))
        {
            Array.Copy(_record!, record, Integers.Min(length, _record!.Length));
        }

        Bytes.Put(record, OwnerAt, OwnerOf(settings), 4);
        return record;
    }

    private bool Save(byte[] record)
    {
        // Loading tells the file whose turn it is.
        AlternatingFile file = NewFile();
        long errors = _flash.Errors;
        file.Load();
        bool saved = _flash.Errors == errors && file.Save(record, record.Length);
        _record = saved ? record : _record;
        return saved;
    }

    /// <summary>It is seldom needed, and not worth its heap in between.</summary>
    private AlternatingFile NewFile() => new(_flash, FilePrefix, MaxBytes);
}
