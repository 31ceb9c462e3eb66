using System.Buffers.Binary;
using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Reads times and counters: the real numbers along one axis of an array, at index 0 of the other axes.</summary>
internal static class ArrayLine
{
    private const int BytesPerRead = 1 << 19;

    /// <summary>
    /// The first values. 64-bit integers count from the first of them, since a double cannot hold a date in nanoseconds.
    /// </summary>
    public static IEnumerable<double> Read(StoredArray array, int axis, long count)
    {
        var plane = array.Open()[0];
        int stored = array.StoredAxis(axis);
        int stride = plane.Data.ElementBytes;
        double[] values = new double[Math.Min(count, Math.Max(1, BytesPerRead / stride))];
        byte[] box = new byte[values.Length * stride];
        long[] start = new long[array.Shape.Length];
        long[] lengths = [.. start.Select(_ => 1L)];
        long? origin = null;
        for (; start[stored] < count; start[stored] += values.Length)
        {
            int length = (int)Math.Min(values.Length, count - start[stored]);
            lengths[stored] = length;
            plane.Data.ReadBox(start, lengths, box.AsSpan(0, length * stride));
            Convert(plane, box, values.AsSpan(0, length), ref origin);
            for (int i = 0; i < length; i++)
            {
                yield return values[i];
            }
        }
    }

    private static void Convert(Plane plane, ReadOnlySpan<byte> box, Span<double> values, ref long? origin)
    {
        int stride = plane.Data.ElementBytes;
        box = box[plane.ByteOffset..];
        if (plane.Type is not { Kind: 'i' or 'u', Bytes: 8 })
        {
            SampleCopy.For(plane.Type, SampleType.F64)(box, stride, MemoryMarshal.AsBytes(values), sizeof(double), values.Length);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            long value = MemoryMarshal.Read<long>(box[(i * stride)..]);
            value = plane.Type.BigEndian ? BinaryPrimitives.ReverseEndianness(value) : value;
            origin ??= value;
            values[i] = value - origin.Value;
        }
    }
}
