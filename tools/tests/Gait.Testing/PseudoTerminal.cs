using System.Runtime.InteropServices;
using Microsoft.VisualStudio.TestTools.UnitTesting;
using Microsoft.Win32.SafeHandles;

namespace Gait.Testing;

/// <summary>A serial port whose far end is the test. Disposing of it is pulling the plug. It skips the test except on Linux.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private readonly FileStream _farEnd;

    public PseudoTerminal()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("Skipped: the tests make pseudo-terminals on Linux only.");
        }

        _farEnd = new FileStream("/dev/ptmx", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        byte[] name = new byte[128];
        Assert.AreEqual(0, Unlock(_farEnd.SafeFileHandle));
        Assert.AreEqual(0, NameOf(_farEnd.SafeFileHandle, name, (nuint)name.Length));
        Device = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
    }

    /// <summary>The path for the program under test to open.</summary>
    public string Device { get; }

    public void Write(ReadOnlySpan<byte> bytes) => _farEnd.Write(bytes);

    public void Dispose() => _farEnd.Dispose();

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(SafeFileHandle farEnd);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int NameOf(SafeFileHandle farEnd, [Out] byte[] name, nuint length);
}
