using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>An open HDF5 file. Its structure is read by one thread at a time, and never for ever.</summary>
internal sealed class Hdf5Session : IDisposable
{
    // Structure is read a field at a time, and the largest groups and indexes have millions of fields.
    private const long MostReadsAtOnce = 20_000_000;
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
            stream.ReadsLeft = Math.Min(MostReadsAtOnce, 4 * stream.Length);
            return read();
        }
    }

    public void Dispose()
    {
        Root.Dispose();
        stream.Dispose();
    }
}
