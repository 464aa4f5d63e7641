using System.ComponentModel;
using System.Diagnostics;
using Gait.Model;

namespace Gait.Setup.Flashing.Nanoff;

internal interface INanoff
{
    Task<NanoffResult> RunAsync(NanoffCall call, CancellationToken cancel);
}

/// <summary>Runs the real program, each time in a private folder that goes when the run ends.</summary>
internal sealed class NanoffProcess(string program) : INanoff
{
    /// <summary>Enough to download the firmware on a slow line and write it.</summary>
    public TimeSpan Limit { get; init; } = TimeSpan.FromMinutes(15);

    /// <summary>The given program, or else the global tool, whose folder is often not on the PATH just after an install.</summary>
    public static NanoffProcess Locate(string? path)
    {
        if (!string.IsNullOrEmpty(path))
        {
            return new NanoffProcess(File.Exists(path) ? Path.GetFullPath(path) : path);
        }

        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string global = Path.Combine(home, ".dotnet", "tools", OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff");
        return new NanoffProcess(File.Exists(global) ? global : "nanoff");
    }

    public async Task<NanoffResult> RunAsync(NanoffCall call, CancellationToken cancel)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gait-flash-");
        try
        {
            foreach ((string name, byte[] content) in call.Files)
            {
                await File.WriteAllBytesAsync(Path.Combine(folder.FullName, name), content, cancel);
            }

            if (call.Secret is not null && OperatingSystem.IsWindows())
            {
                await File.WriteAllBytesAsync(Path.Combine(folder.FullName, NanoffCall.SecretPath), call.Secret, cancel);
            }

            return await RunAsync(call, folder.FullName, cancel);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<NanoffResult> RunAsync(NanoffCall call, string folder, CancellationToken cancel)
    {
        using Process process = Start(call, folder);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Limit);
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(limit.Token);
            Task<string> error = process.StandardError.ReadToEndAsync(limit.Token);
            await SendAsync(process, OperatingSystem.IsWindows() ? null : call.Secret, limit.Token);
            await process.WaitForExitAsync(limit.Token);
            return new NanoffResult(process.ExitCode, (await output + await error).ReplaceLineEndings("\n"));
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new JobFailedException("nanoff did not finish. Unplug the board, plug it in again and repeat the command.");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
        }
    }

    private static async Task SendAsync(Process process, byte[]? secret, CancellationToken cancel)
    {
        try
        {
            await process.StandardInput.BaseStream.WriteAsync(secret ?? [], cancel);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended without reading, and its output says why.
        }
    }

    private Process Start(NanoffCall call, string folder)
    {
        var start = new ProcessStartInfo(program, call.Arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Whatever nanoff leaves in temporary files then goes with the folder.
        start.Environment["TMPDIR"] = start.Environment["TMP"] = start.Environment["TEMP"] = folder;

        // It is built for .NET 8, which a machine with a later SDK alone does not have.
        start.Environment["DOTNET_ROLL_FORWARD"] = "Major";
        start.Environment["NANOFRAMEWORK_TELEMETRY_OPTOUT"] = "1";
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("GAIT_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new JobFailedException(
                $"nanoff could not be started as '{program}'. Give its path with --nanoff, or install it with "
                + $"`{NanoffReleases.InstallCommand(NanoffReleases.Pinned)}`.", e);
        }
    }
}
