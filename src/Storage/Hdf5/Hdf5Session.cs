using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>An open HDF5 file. One thread at a time reads its structure, with a limit on reads in case it loops.</summary>
internal sealed class Hdf5Session : IDisposable
{
    // Structure is read a field at a time, and the largest groups and indexes have millions of fields.
    private const long MaxReadsAtOnce = 20_000_000;
    private readonly ByteStream stream;

    public Hdf5Session(ByteFile bytes, long signature)
    {
        Bytes = bytes;
        stream = new ByteStream(bytes, 0, bytes.Length) { Position = signature };
        Root = Use(() => H5File.Open(stream));
    }

    public ByteFile Bytes { get; }

    public NativeFile Root { get; }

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
