using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Copies evenly spaced numbers while changing their type and byte order. Strides are in bytes.</summary>
internal static class SampleCopy
{
    public delegate void Strided(ReadOnlySpan<byte> from, int fromStride, Span<byte> to, int toStride, int count);

    public static Strided For(NumberType from, SampleType to) => (from.Kind, from.Bytes) switch
    {
        ('i', 1) => From<sbyte>(false, to),
        ('u', 1) => From<byte>(false, to),
        ('i', 2) => From<short>(from.BigEndian, to),
        ('u', 2) => From<ushort>(from.BigEndian, to),
        ('i', 4) => From<int>(from.BigEndian, to),
        ('u', 4) => From<uint>(from.BigEndian, to),
        ('i', 8) => From<long>(from.BigEndian, to),
        ('u', 8) => From<ulong>(from.BigEndian, to),
        ('f', 2) => From<Half>(from.BigEndian, to),
        ('f', 4) => From<float>(from.BigEndian, to),
        _ => From<double>(from.BigEndian, to),
    };

    /// <summary>Converts packed samples of one wire type to another, and gives the bytes written.</summary>
    public static Span<byte> Convert(ReadOnlySpan<byte> from, SampleType fromType, Span<byte> to, SampleType toType)
    {
        int count = from.Length / fromType.Size();
        For(NumberType.Of(fromType), toType)(from, fromType.Size(), to, toType.Size(), count);
        return to[..(count * toType.Size())];
    }

    private static Strided From<T>(bool swap, SampleType to)
        where T : unmanaged, INumberBase<T> => to switch
        {
            SampleType.I8 => Between<T, sbyte>(swap),
            SampleType.I16 => Between<T, short>(swap),
            SampleType.U16 => Between<T, ushort>(swap),
            SampleType.I32 => Between<T, int>(swap),
            SampleType.F32 => Between<T, float>(swap),
            _ => Between<T, double>(swap),
        };

    private static Strided Between<TFrom, TTo>(bool swap)
        where TFrom : unmanaged, INumberBase<TFrom>
        where TTo : unmanaged, INumberBase<TTo> => (from, fromStride, to, toStride, count) =>
        {
            for (int i = 0; i < count; i++)
            {
                var value = MemoryMarshal.Read<TFrom>(from[(i * fromStride)..]);
                MemoryMarshal.Write(to[(i * toStride)..], TTo.CreateTruncating(swap ? Reverse(value) : value));
            }
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reverse<T>(T value)
        where T : unmanaged => Unsafe.SizeOf<T>() switch
        {
            2 => Unsafe.BitCast<ushort, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ushort>(value))),
            4 => Unsafe.BitCast<uint, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, uint>(value))),
            8 => Unsafe.BitCast<ulong, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ulong>(value))),
            _ => value,
        };
}
