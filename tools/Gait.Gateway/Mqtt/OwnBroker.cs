using System.Net;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Gateway.Mqtt;

/// <summary>
/// How this account's commands get into its embedded broker with no set-up. The password is made up once, and kept in a file that only
/// the account can read. A running broker holds a lock on a file named after its address. The password is sent only while that lock
/// is held, so a program that takes the port after a stop or a crash is never given it.
/// </summary>
internal static class OwnBroker
{
    private const int LockAttempts = 50;

    public static string PasswordFile => Path.Combine(Folder, "broker-password");

    private static string Folder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "gait");

    /// <summary>Makes the password up if there is none yet.</summary>
    public static string Password()
    {
        try
        {
            if (!File.Exists(PasswordFile))
            {
                MakePassword();
            }

            PrivateFile.Restrict(PasswordFile);
            return ReadPassword() ?? throw new BadInputException($"{PasswordFile} is empty. Delete it, and a new password is made up.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new JobFailedException(
                $"The embedded broker cannot keep its password in {PasswordFile}: {e.Message} Set XDG_DATA_HOME to a folder of your own.",
                e);
        }
    }

    /// <summary>Says that this account's broker listens there, until the result is disposed of or the process ends.</summary>
    public static async Task<IDisposable> AnnounceAsync(Broker broker)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                string file = LockFile(broker.Host, broker.Port);
                return new FileStream(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (attempt < LockAttempts)
            {
                // A command is looking at a file that a crash left behind.
                await Task.Delay(20);
            }
        }
    }

    /// <summary>The exact address and the password, if this account's embedded broker is running where a URL points.</summary>
    public static (string Address, string Password)? Find(Broker broker)
    {
        // Another account could listen on the other address that the name localhost has.
        IPAddress[] addresses = broker.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            ? [IPAddress.Loopback, IPAddress.IPv6Loopback]
            : IPAddress.TryParse(broker.Host, out IPAddress? named) ? [named]
            : [];
        return Array.Find(addresses, address => IsLocked(LockFile($"{address}", broker.Port))) is { } found
            && ReadPassword() is { } password
            ? ($"{found}", password)
            : null;
    }

    private static string LockFile(string address, int port) => Path.Combine(Folder, $"broker-{address.Replace(':', '_')}-{port}.lock");

    private static string? ReadPassword() =>
        File.Exists(PasswordFile) && File.ReadAllText(PasswordFile).Trim() is { Length: > 0 } password ? password : null;

    private static void MakePassword()
    {
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(Folder)
            : Directory.CreateDirectory(Folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        string draft = Path.Combine(Folder, Path.GetRandomFileName());
        PrivateFile.Replace(draft, writer => writer.Write($"{Secrets.NewPassword()}\n"));
        try
        {
            File.Move(draft, PasswordFile, overwrite: false);
        }
        catch (IOException) when (File.Exists(PasswordFile))
        {
            // Another broker of this account was first.
            File.Delete(draft);
        }
    }

    private static bool IsLocked(string file)
    {
        try
        {
            File.Open(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // A missing file or folder has a type of its own.
            return e.GetType() == typeof(IOException);
        }
    }
}
