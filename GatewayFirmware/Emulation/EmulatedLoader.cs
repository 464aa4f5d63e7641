using System;
using GatewayFirmware.Updates;

namespace GatewayFirmware.Emulation;

/// <summary>A loader on an emulated board. It keeps an image's code in place of running it, so any bytes can stand for an image.</summary>
internal abstract class EmulatedLoader(EmulatedFlash flash, EmulatedMachine machine) : ILoaderHost
{
    /// <summary>An assembly that begins with this byte does not load.</summary>
    public const byte Unloadable = 0xEE;

    private long _watchedUs;

    /// <summary>The libraries that were deployed with it, with commas between them.</summary>
    public string Libraries { get; set; } = "mscorlib 1.17.11.0,GatewayFirmware.Updates 1.0.0.0";

    /// <summary>All that the present boot has loaded.</summary>
    public byte[] Loaded { get; private set; } = new byte[0];

    public Updater Updater { get; private set; } = null!;

    public bool FailsNextLoad { get; set; }

    /// <summary>Called when an image has loaded, so that a test can give that image a fault.</summary>
    public Action? Booted { get; set; }

    /// <summary>Boots until an image has loaded, and throws if not even the flashed copy does.</summary>
    public Updater Boot(long nowUs)
    {
        _watchedUs = nowUs;
        while (true)
        {
            Loaded = new byte[0];
            Updater = new Updater(this);
            try
            {
                Updater.Load();
                Booted?.Invoke();
                return Updater;
            }
            catch (ArgumentException)
            {
                if (!Updater.WantsRestart)
                {
                    throw;
                }
            }
        }
    }

    /// <summary>Does what the loader's thread would have done by now.</summary>
    public void Watch(long nowUs)
    {
        int seconds = (int)((nowUs - _watchedUs) / 1_000_000);
        _watchedUs += seconds * 1_000_000L;
        Updater.Watch(seconds);
    }

    public int Length(string name) => flash.Length(name);

    public byte[] Read(string name)
    {
        var bytes = new byte[Integers.Max(flash.Length(name), 0)];
        flash.Read(name, 0, bytes, bytes.Length);
        return bytes;
    }

    public void Append(string name, byte[] bytes) => flash.Append(name, bytes, bytes.Length);

    public void Delete(string name) => flash.Delete(name);

    /// <summary>Not every host of the tests has cryptography, so each supplies its own.</summary>
    public abstract byte[] Hmac(byte[] key, byte[] data);

    public bool HasLibrary(string nameAndVersion) => ("," + Libraries + ",").IndexOf("," + nameAndVersion + ",") >= 0;

    public void Load(byte[] assembly)
    {
        if (assembly[0] == Unloadable || FailsNextLoad)
        {
            FailsNextLoad = false;
            throw new ArgumentException("The assembly is damaged.");
        }

        var all = new byte[Loaded.Length + assembly.Length];
        Array.Copy(Loaded, all, Loaded.Length);
        Array.Copy(assembly, 0, all, Loaded.Length, assembly.Length);
        Loaded = all;
    }

    public void Reboot() => machine.Reboot();
}
