using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>What a file is, without following a symbolic link.</summary>
internal readonly record struct FileIdentity(ulong Inode, bool IsRegular, long Length);

/// <summary>The system calls of the ring that .NET does not offer.</summary>
internal static unsafe partial class Linux
{
    private const int GetOwnLock = 36;
    private const int SetOwnLock = 37;
    private const int FutexWait = 0;
    private const int FutexWake = 1;
    private const short WriteLock = 1;
    private const short Unlocked = 2;
    private static readonly bool IsX64 = RuntimeInformation.ProcessArchitecture == Architecture.X64;
    private static readonly nint FutexCall = IsX64 ? 202 : 98;
    private static readonly nint StatxCall = IsX64 ? 332 : 291;

    public static bool IsSupported =>
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;

    /// <summary>Locks one byte until this handle is closed, however its process ends.</summary>
    public static bool TryLock(SafeFileHandle file, int index)
    {
        var range = new LockedRange { Type = WriteLock, Start = index, Length = 1 };
        return Control(file, SetOwnLock, &range) == 0;
    }

    /// <summary>Whether another handle has locked the byte.</summary>
    public static bool IsLocked(SafeFileHandle file, int index)
    {
        var range = new LockedRange { Type = WriteLock, Start = index, Length = 1 };
        return Control(file, GetOwnLock, &range) == 0 && range.Type != Unlocked;
    }

    /// <summary>Maps a file for reading and writing, with every page in place so that none faults later.</summary>
    public static byte* Map(SafeFileHandle file, int bytes)
    {
        const int ReadAndWrite = 3;
        const int SharedAndPopulated = 0x8001;
        nint address = Map(0, bytes, ReadAndWrite, SharedAndPopulated, file, 0);
        return address != -1 ? (byte*)address : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    /// <summary>Null if there is nothing at the path.</summary>
    public static FileIdentity? Identify(ReadOnlySpan<byte> terminatedPath)
    {
        const int WorkingFolder = -100;
        const int NoFollow = 0x100;
        const int BasicFields = 0x7FF;
        const int KindBits = 0xF000;
        const int Regular = 0x8000;
        Statx status;
        fixed (byte* path = terminatedPath)
        {
            return Call(StatxCall, WorkingFolder, (nint)path, NoFollow, BasicFields, (nint)(&status)) == 0
                ? new FileIdentity(status.Inode, (status.Mode & KindBits) == Regular, status.Length)
                : null;
        }
    }

    /// <summary>Sleeps if the word is 1, until another process wakes it.</summary>
    public static void SleepOn(uint* word, TimeSpan timeout)
    {
        long* time = stackalloc long[2];
        time[0] = timeout.Ticks / TimeSpan.TicksPerSecond;
        time[1] = timeout.Ticks % TimeSpan.TicksPerSecond * TimeSpan.NanosecondsPerTick;
        Call(FutexCall, (nint)word, FutexWait, 1, (nint)time, 0);
    }

    public static void Wake(uint* word) => Call(FutexCall, (nint)word, FutexWake, 1, 0, 0);

    [LibraryImport("libc", EntryPoint = "munmap")]
    public static partial int Unmap(byte* address, nint bytes);

    [LibraryImport("libc", EntryPoint = "mmap", SetLastError = true)]
    private static partial nint Map(nint address, nint bytes, int protection, int flags, SafeFileHandle file, long offset);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(SafeFileHandle file, int command, LockedRange* range);

    [LibraryImport("libc", EntryPoint = "syscall")]
    private static partial nint Call(nint number, nint first, nint second, nint third, nint fourth, nint fifth);

    [StructLayout(LayoutKind.Explicit, Size = 32)]
    private struct LockedRange
    {
        [FieldOffset(0)] public short Type;
        [FieldOffset(8)] public long Start;
        [FieldOffset(16)] public long Length;
    }

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Statx
    {
        [FieldOffset(28)] public ushort Mode;
        [FieldOffset(32)] public ulong Inode;
        [FieldOffset(40)] public long Length;
    }
}
