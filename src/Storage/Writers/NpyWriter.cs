using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Numpy;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>
/// Streams a (shot, tick, column) array to a .npy file. Disposing enters the number of whole shots in its header.
/// </summary>
internal sealed class NpyWriter : IDisposable
{
    // Room for any three lengths, and a multiple of the 64 bytes that NumPy aligns to.
    private const int HeaderBytes = 128;
    private readonly FileStream file;
    private readonly SampleType type;
    private readonly long ticks;
    private readonly int columns;

    public NpyWriter(string path, SampleType type, long ticks, int columns)
    {
        this.type = type;
        this.ticks = ticks;
        this.columns = columns;
        file = UserFile.Create(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException($"Cannot write {path}: a .npy file cannot go to a pipe. Give the name of a file.");
        }

        WriteHeader(0);
    }

    private long TickBytes => columns * type.Size();

    /// <summary>Appends interleaved samples of the file's type, or their bytes.</summary>
    public void Write<T>(ReadOnlySpan<T> samples)
        where T : unmanaged => file.Write(MemoryMarshal.AsBytes(samples));

    /// <summary>Puts samples at a given place. Several threads may do so at once.</summary>
    public void WriteAt<T>(long shot, long tick, ReadOnlySpan<T> samples)
        where T : unmanaged
    {
        lock (file)
        {
            file.Position = HeaderBytes + (shot * ticks + tick) * TickBytes;
            Write(samples);
        }
    }

    public void Dispose()
    {
        using (file)
        {
            long shotBytes = ticks * TickBytes;
            long shots = shotBytes == 0 ? 0 : Math.Max(0, file.Length - HeaderBytes) / shotBytes;
            if (file.Length > HeaderBytes + shots * shotBytes)
            {
                file.SetLength(HeaderBytes + shots * shotBytes);
            }

            WriteHeader(shots);
        }
    }

    private void WriteHeader(long shots)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        header.Fill((byte)' ');
        NpyHeader.Magic.CopyTo(header);
        header[6] = 1;
        header[7] = 0;
        header[^1] = (byte)'\n';
        BinaryPrimitives.WriteUInt16LittleEndian(header[8..], HeaderBytes - 10);
        string text =
            $"{{'descr': '{NumberType.Of(type).Descriptor}', 'fortran_order': False, 'shape': ({shots}, {ticks}, {columns}), }}";
        Encoding.ASCII.GetBytes(text, header[10..]);
        file.Position = 0;
        file.Write(header);
    }
}
