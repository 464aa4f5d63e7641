using System;
using System.Threading;
using GatewayFirmware.Updates;

namespace GatewayFirmware.Loader;

/// <summary>Starts the application from a file, on a board with PSRAM. <see cref="Updater"/> makes every decision.</summary>
internal static class Program
{
    private const string Application = "GatewayFirmware.Esp32.Program";

    /// <summary>Leaves nanoff time to connect to a board that fails at every start.</summary>
    private const int PauseBeforeRebootMs = 30_000;

    /// <summary>A program that ends is not restarted, so whatever happens ends in a reboot.</summary>
    public static void Main()
    {
        var host = new BoardHost();
        try
        {
            var updater = new Updater(host);
            Updater.Present = updater;
            new Thread(Watch).Start();
            updater.Load();
            host.LastLoaded!.GetType(Application).GetMethod("Main").Invoke(null, null);
        }
        catch (Exception e)
        {
            Console.WriteLine("The application did not start: " + e.Message);
        }

        try
        {
            Updater.Present?.NoteException(endsProgram: true);
            Thread.Sleep(Updater.Present is { WantsRestart: true } ? 0 : PauseBeforeRebootMs);
        }
        finally
        {
            host.Reboot();
        }
    }

    private static void Watch()
    {
        while (true)
        {
            try
            {
                Thread.Sleep(1000);
                Updater.Present!.Watch(seconds: 1);
            }
            catch (Exception)
            {
                // The image has used up the heap. This thread must outlast that, since it may have to end the image.
            }
        }
    }
}
