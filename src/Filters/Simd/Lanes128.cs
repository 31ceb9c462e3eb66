using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SyndromeMonitor.Filters;

// Results are bit-cast, not constructed: a constructor call for each would exhaust the compiler's inlining budget in the kernels.
internal readonly struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    public readonly Vector128<float> Value = value;

    public static int Count => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 All(float value) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load<TSample>(ref TSample source, nint index)
        where TSample : unmanaged
    {
        ref byte at = ref Unsafe.As<TSample, byte>(ref Unsafe.Add(ref source, index));
        if (typeof(TSample) == typeof(float))
        {
            return Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.LoadUnsafe(ref at).AsSingle());
        }

        if (typeof(TSample) == typeof(double))
        {
            return Unsafe.BitCast<Vector128<float>, Lanes128>(
                Vector128.Narrow(Vector128.LoadUnsafe(ref at).AsDouble(), Vector128.LoadUnsafe(ref at, 16).AsDouble()));
        }

        return Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.ConvertToSingle(LoadIntegers<TSample>(ref at)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 LoadFours(ref float source, nuint index, nuint second, nuint third, nuint fourth) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.LoadUnsafe(ref source, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes128 Low, Lanes128 High) Widen<TSample>(Lanes128 pairs)
    {
        var bits = pairs.Value.AsInt32();
        bits = typeof(TSample) == typeof(short) ? bits : bits ^ Vector128.Create(unchecked((int)0x80008000));
        return (new(Vector128.ConvertToSingle(bits << 16)), new(Vector128.ConvertToSingle(bits & Vector128.Create(-65536))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Fma(in Lanes128 a, in Lanes128 b, in Lanes128 c) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MinNative(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.MaxNative(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(Lanes128 a, Lanes128 b) => Vector128.LessThanAny(a.Value, b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Select(in Lanes128 mask, in Lanes128 whereSet, in Lanes128 otherwise) =>
        Unsafe.BitCast<Vector128<float>, Lanes128>(Vector128.ConditionalSelect(mask.Value, whereSet.Value, otherwise.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Evens(Lanes128 a, Lanes128 b)
    {
        if (Sse.IsSupported)
        {
            return Unsafe.BitCast<Vector128<float>, Lanes128>(Sse.Shuffle(a.Value, b.Value, 0b10_00_10_00));
        }

        return AdvSimd.Arm64.IsSupported
            ? new(AdvSimd.Arm64.UnzipEven(a.Value, b.Value))
            : new(Vector128.Create(a.Value[0], a.Value[2], b.Value[0], b.Value[2]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Odds(Lanes128 a, Lanes128 b)
    {
        if (Sse.IsSupported)
        {
            return Unsafe.BitCast<Vector128<float>, Lanes128>(Sse.Shuffle(a.Value, b.Value, 0b11_01_11_01));
        }

        return AdvSimd.Arm64.IsSupported
            ? new(AdvSimd.Arm64.UnzipOdd(a.Value, b.Value))
            : new(Vector128.Create(a.Value[1], a.Value[3], b.Value[1], b.Value[3]));
    }

    // Byte indices: only the byte shuffle is one instruction on both SSSE3 and Neon.
    public static Lanes128 Indices(ReadOnlySpan<int> sources) =>
        new(((Vector128.Create(sources) * 0x04040404) + Vector128.Create(0x03020100)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Permute(in Lanes128 value, in Lanes128 indices) => Unsafe.BitCast<Vector128<float>, Lanes128>(
        Vector128.ShuffleNative(value.Value.AsByte(), indices.Value.AsByte()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Fold<TFold>(Lanes128 value)
        where TFold : IFold => value.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float First(Lanes128 value) => value.Value.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes128 value, ref float target, nint index) => value.Value.StoreUnsafe(ref target, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> LoadIntegers<TSample>(ref byte at)
    {
        if (typeof(TSample) == typeof(int))
        {
            return Vector128.LoadUnsafe(ref at).AsInt32();
        }

        if (typeof(TSample) == typeof(short))
        {
            return Vector128.WidenLower(Vector128.CreateScalar(Unsafe.ReadUnaligned<long>(ref at)).AsInt16());
        }

        if (typeof(TSample) == typeof(ushort))
        {
            return Vector128.WidenLower(Vector128.CreateScalar(Unsafe.ReadUnaligned<long>(ref at)).AsUInt16()).AsInt32();
        }

        return Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(Unsafe.ReadUnaligned<int>(ref at)).AsSByte()));
    }
}
