using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>One ring file, mapped into memory. The other side can write anything to it at any time.</summary>
internal sealed unsafe class RingFile : MemoryManager<byte>
{
    private readonly SafeFileHandle handle;
    private readonly string path;
    private readonly byte[] terminatedPath;
    private readonly ulong? inode;

    private RingFile(SafeFileHandle handle, string path, string presentPath)
    {
        this.handle = handle;
        this.path = path;
        terminatedPath = Terminated(path);
        inode = Linux.Identify(Terminated(presentPath))?.Inode;
        Start = Linux.Map(handle, RingLayout.FileBytes);
    }

    public byte* Start { get; }

    public RingHeader* Header => (RingHeader*)Start;

    public bool HasMonitor => Linux.IsLocked(handle, RingLayout.MonitorLock);

    public bool HasRig => Linux.IsLocked(handle, RingLayout.RigLock);

    /// <summary>False once it has been deleted, moved or replaced.</summary>
    public bool IsAtItsPath => Linux.Identify(terminatedPath)?.Inode == inode;

    /// <summary>Makes a new ring for a monitor, in place of any that no other monitor serves.</summary>
    /// <param name="path">Where rigs will look for it.</param>
    /// <param name="own">The ring that this monitor has served so far, if any.</param>
    public static RingFile Create(string path, RingFile? own = null)
    {
        RequireLinux(path);

        // A rig must never find half a ring, so it is made under another name.
        string draft = $"{path}.{Guid.NewGuid():N}";
        RingFile? ring = null;
        try
        {
            bool replacesOwn = own?.IsAtItsPath == true;
            using var abandoned = replacesOwn ? null : ClaimAbandoned(path);
            ring = new RingFile(CreateLocked(draft), path, draft);
            *ring.Header = new RingHeader
            {
                Magic = RingLayout.Magic,
                Version = RingLayout.Version,
                State = RingState.Open,
                SampleBytes = RingLayout.SampleBytes,
                CommandBytes = RingLayout.CommandBytes,
            };
            File.Move(draft, path, overwrite: replacesOwn || abandoned is not null);
            return ring;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            ring?.Close();
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw Error(path, error switch
            {
                DirectoryNotFoundException => "its folder does not exist. Choose a path such as \"/dev/shm/syndrome\"",
                UnauthorizedAccessException => "permission was denied. Choose a path that is yours, such as one in /dev/shm",
                _ => $"its {RingLayout.FileBytes >> 20} MiB cannot be made: {error.Message.Replace(draft, path).TrimEnd('.')}",
            });
        }
    }

    /// <summary>Opens the ring for a rig. Null if no monitor serves one there.</summary>
    public static RingFile? TryOpen(string path)
    {
        RequireLinux(path);
        SafeFileHandle handle;
        try
        {
            if (!File.Exists(path))
            {
                return null;
            }

            handle = OpenHandle(path);
        }
        catch (UnauthorizedAccessException)
        {
            throw Error(path, "permission was denied. Only the user who runs the monitor can attach");
        }
        catch (IOException)
        {
            return null;
        }

        if (Linux.IsLocked(handle, RingLayout.MonitorLock) && RandomAccess.GetLength(handle) == RingLayout.FileBytes)
        {
            return new RingFile(handle, path, path);
        }

        handle.Dispose();
        return null;
    }

    public static InputException Error(string path, string why) => new($"link.ring = \"{path}\": {why}.");

    public bool TryLockAsRig() => Linux.TryLock(handle, RingLayout.RigLock);

    public void Delete()
    {
        if (IsAtItsPath)
        {
            File.Delete(path);
        }
    }

    /// <summary>Nothing may touch its memory afterwards.</summary>
    public void Close() => Dispose(disposing: true);

    public ReadOnlyMemory<byte> Slice(int start, int length) => CreateMemory(start, length);

    public override Span<byte> GetSpan() => new(Start, RingLayout.FileBytes);

    public override MemoryHandle Pin(int elementIndex = 0) => new(Start + elementIndex);

    public override void Unpin()
    {
        // Mapped memory never moves.
    }

    protected override void Dispose(bool disposing)
    {
        if (!handle.IsClosed)
        {
            _ = Linux.Unmap(Start, RingLayout.FileBytes);
            handle.Dispose();
        }
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    private static SafeFileHandle OpenHandle(string path) =>
        File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);

    private static void RequireLinux(string path)
    {
        if (!Linux.IsSupported)
        {
            throw Error(path, "the ring needs 64-bit Linux. Leave it out, to use link.samples and link.commands");
        }
    }

    // The space is taken now, since a page that the system could not supply later would end the process.
    private static SafeFileHandle CreateLocked(string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            PreallocationSize = RingLayout.FileBytes,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using (var stream = new FileStream(path, options))
        {
            stream.SetLength(RingLayout.FileBytes);
        }

        var handle = OpenHandle(path);
        if (!Linux.TryLock(handle, RingLayout.MonitorLock))
        {
            handle.Dispose();
            throw new IOException("its file system has no locks");
        }

        return handle;
    }

    /// <summary>Locks what a dead monitor left at the path. Null if there is nothing. Anything else there must stay.</summary>
    private static SafeFileHandle? ClaimAbandoned(string path)
    {
        const string NoRing = "something else is there already. Choose another path, or delete it";
        if (Linux.Identify(Terminated(path)) is not { } found)
        {
            return null;
        }

        var handle = found.IsRegular ? OpenHandle(path) : throw Error(path, NoRing);
        ulong magic = 0;
        RandomAccess.Read(handle, MemoryMarshal.AsBytes(new Span<ulong>(ref magic)), 0);
        bool isRing = magic == RingLayout.Magic || found.Length is 0 or RingLayout.FileBytes;
        if (isRing && Linux.TryLock(handle, RingLayout.MonitorLock))
        {
            return handle;
        }

        handle.Dispose();
        throw Error(path, isRing ? "another monitor serves it. Stop that one, or choose another path" : NoRing);
    }
}
