using System.Buffers;
using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>How stored numbers become values, by the CF conventions: stored × scale + offset, or NaN where missing.</summary>
/// <param name="Scale">The attribute scale_factor.</param>
/// <param name="Offset">The attribute add_offset.</param>
/// <param name="Missing">The stored numbers that stand for no value.</param>
internal sealed record Packing(double Scale, double Offset, double[] Missing)
{
    private bool Scales => Scale != 1 || Offset != 0;

    public StoredArray Unpack(StoredArray array)
    {
        if (array.Number is not { } stored || (!Scales && Missing.Length == 0))
        {
            return array;
        }

        bool fitsFloat = !Scales && stored.OnWire is not (SampleType.I32 or SampleType.F64);
        var type = fitsFloat ? SampleType.F32 : SampleType.F64;
        return array with
        {
            TypeName = array.TypeName + (Scales ? " unpacked by scale_factor and add_offset" : " with fill values as NaN"),
            Number = NumberType.Of(type),
            Open = () => [.. array.Open().Select(plane => new Plane(new Unpacked(plane, this, type), NumberType.Of(type)))],
        };
    }

    private sealed class Unpacked(Plane stored, Packing packing, SampleType type) : ArrayData(stored.Data.Lengths, type.Size())
    {
        private readonly SampleCopy.Strided toDoubles = SampleCopy.For(stored.Type, SampleType.F64);

        public override long[] Grain => stored.Data.Grain;

        public override bool IsFlat => false;

        public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
        {
            int length = box.Length / ElementBytes;
            int stride = stored.Data.ElementBytes;
            byte[] buffer = ArrayPool<byte>.Shared.Rent(length * (sizeof(double) + stride));
            var doubles = buffer.AsSpan(0, length * sizeof(double));
            var bytes = buffer.AsSpan(doubles.Length, length * stride);
            stored.Data.ReadBox(start, count, bytes);
            toDoubles(bytes[stored.ByteOffset..], stride, doubles, sizeof(double), length);
            foreach (ref double value in MemoryMarshal.Cast<byte, double>(doubles))
            {
                value = packing.Missing.AsSpan().Contains(value) ? double.NaN : value * packing.Scale + packing.Offset;
            }

            SampleCopy.Convert(doubles, SampleType.F64, box, type);
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
