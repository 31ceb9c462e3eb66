using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>An open HDF5 file. One thread at a time reads its structure, with a limit on reads in case it loops.</summary>
internal sealed class Hdf5Session : IDisposable
{
    // Structure is read a field at a time, and the largest groups and indexes have millions of fields.
    private const long MaxReadsAtOnce = 20_000_000;
    private readonly ByteStream stream;

    private Hdf5Session(ByteFile bytes, long signature)
    {
        Bytes = bytes;
        stream = new ByteStream(bytes, 0, bytes.Length) { Position = signature };
        Root = Use(() => H5File.Open(stream));
    }

    public ByteFile Bytes { get; }

    public NativeFile Root { get; }

    public static Hdf5Session Open(ByteFile bytes) => Unpacking.Guard(
        bytes.Name, () => new Hdf5Session(bytes, FindSignature(bytes) ?? throw new InvalidDataException("It is not HDF5.")));

    /// <summary>
    /// Where the signature is, if anywhere. It follows a block for the user's own use, which is empty or a power of two
    /// from 512 bytes.
    /// </summary>
    public static long? FindSignature(ByteFile bytes)
    {
        Span<byte> found = stackalloc byte[8];
        for (long at = 0; bytes.ReadSome(at, found) == found.Length; at = Math.Max(512, 2 * at))
        {
            if (found is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10])
            {
                return at;
            }
        }

        return null;
    }

    public T Use<T>(Func<T> read)
    {
        lock (stream)
        {
            stream.ReadsLeft = Math.Min(MaxReadsAtOnce, 4 * stream.Length);
            return read();
        }
    }

    public void Dispose()
    {
        Root.Dispose();
        stream.Dispose();
    }
}
