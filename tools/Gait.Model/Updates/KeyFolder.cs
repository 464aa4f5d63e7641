namespace Gait.Model.Updates;

/// <summary>The operator's update keys: a file for each board, named by its id. Folders are merged by copying their files.</summary>
internal sealed class KeyFolder(string path)
{
    public const string Variable = "GAIT_UPDATE_KEYS";

    /// <summary>In the user's own settings, so that it is the same from every working folder, and lies in no checkout.</summary>
    public static string Usual => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "gait",
        "update-keys");

    public string PathOf(string board) => Path.GetFullPath(Path.Combine(path, board + ".key"));

    public TrialMarks TrialsOf(string version) => new(Path.Combine(path, "trials", version));

    /// <summary>Only its owner may read the file. It is on the disk when this returns.</summary>
    public void Save(UpdateKey key)
    {
        try
        {
            if (OperatingSystem.IsWindows())
            {
                Directory.CreateDirectory(path);
            }
            else
            {
                Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }

            using FileStream file = PrivateFile.Open(PathOf(key.Board), FileMode.CreateNew);
            file.Write(key.Encode());
            file.Flush(flushToDisk: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new JobFailedException($"The board's update key cannot be saved in {path}: {e.Message} Name another folder with --keys.", e);
        }
    }

    public UpdateKey Find(string board)
    {
        string file = PathOf(board);
        if (!File.Exists(file))
        {
            throw new JobFailedException(
                $"There is no key {file}. Copy it from the computer that flashed the board, or name its folder with --keys. "
                + "If it is lost, `gait flash --update` gives the board a new one over USB.");
        }

        UpdateKey key = UpdateKey.Parse(File.ReadAllText(file), file);
        return key.Board == board ? key : throw new BadInputException($"{file} holds the key of the board {key.Board}.");
    }
}
