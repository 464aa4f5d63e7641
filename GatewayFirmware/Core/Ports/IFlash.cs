namespace GatewayFirmware.Ports;

/// <summary>One flat folder of files that outlives power cuts. Any call may throw; Core counts that and carries on.</summary>
internal interface IFlash
{
    /// <summary>
    /// The bytes that Core's files may take, in blocks of 4 KiB. It leaves out the file system's spare, and its directory,
    /// which holds the files of up to 512 bytes.
    /// </summary>
    int QuotaBytes { get; }

    /// <summary>The names of all files, without a path, in any order. Core ignores names that are not its own.</summary>
    string[] List();

    /// <summary>The file's length, or -1 when it does not exist.</summary>
    int Length(string name);

    /// <summary>Reads from <paramref name="position"/> to the start of the buffer. Returns less than asked only at the end.</summary>
    int Read(string name, int position, byte[] buffer, int count);

    /// <summary>Opens or creates the file, appends and closes it. The bytes are durable when this returns.</summary>
    void Append(string name, byte[] buffer, int count);

    /// <summary>Deletes the file if it exists.</summary>
    void Delete(string name);
}
