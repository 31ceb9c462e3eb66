using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SyndromeMonitor.Filters;

// Results are bit-cast, not constructed: a constructor call for each would exhaust the compiler's inlining budget in the kernels.
internal readonly struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    public readonly Vector512<float> Value = value;

    public static int Count => 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 All(float value) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load<TSample>(ref TSample source, nint index)
        where TSample : unmanaged
    {
        ref byte at = ref Unsafe.As<TSample, byte>(ref Unsafe.Add(ref source, index));
        if (typeof(TSample) == typeof(float))
        {
            return Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.LoadUnsafe(ref at).AsSingle());
        }

        if (typeof(TSample) == typeof(double))
        {
            return Unsafe.BitCast<Vector512<float>, Lanes512>(
                Vector512.Narrow(Vector512.LoadUnsafe(ref at).AsDouble(), Vector512.LoadUnsafe(ref at, 64).AsDouble()));
        }

        return Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.ConvertToSingle(LoadIntegers<TSample>(ref at)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 LoadFours(ref float source, nuint index, nuint second, nuint third, nuint fourth)
    {
        var fours = Vector128.LoadUnsafe(ref source, index).ToVector256Unsafe()
            .WithUpper(Vector128.LoadUnsafe(ref source, second + index)).ToVector512Unsafe();
        return Unsafe.BitCast<Vector512<float>, Lanes512>(fours.WithUpper(
            Vector128.LoadUnsafe(ref source, third + index).ToVector256Unsafe()
                .WithUpper(Vector128.LoadUnsafe(ref source, fourth + index))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes512 Low, Lanes512 High) Widen<TSample>(Lanes512 pairs)
    {
        var bits = pairs.Value.AsInt32();
        bits = typeof(TSample) == typeof(short) ? bits : bits ^ Vector512.Create(unchecked((int)0x80008000));
        return (new(Vector512.ConvertToSingle(bits << 16)), new(Vector512.ConvertToSingle(bits & Vector512.Create(-65536))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Fma(in Lanes512 a, in Lanes512 b, in Lanes512 c) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MinNative(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.MaxNative(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(Lanes512 a, Lanes512 b) => Vector512.LessThanAny(a.Value, b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Select(in Lanes512 mask, in Lanes512 whereSet, in Lanes512 otherwise) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.ConditionalSelect(mask.Value, whereSet.Value, otherwise.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Evens(Lanes512 a, Lanes512 b) =>
        Avx512F.IsSupported ? Unsafe.BitCast<Vector512<float>, Lanes512>(Avx512F.Shuffle(a.Value, b.Value, 0b10_00_10_00))
        : Join(Lanes256.Evens(Lower(a), Lower(b)), Lanes256.Evens(Upper(a), Upper(b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Odds(Lanes512 a, Lanes512 b) =>
        Avx512F.IsSupported ? Unsafe.BitCast<Vector512<float>, Lanes512>(Avx512F.Shuffle(a.Value, b.Value, 0b11_01_11_01))
        : Join(Lanes256.Odds(Lower(a), Lower(b)), Lanes256.Odds(Upper(a), Upper(b)));

    public static Lanes512 Indices(ReadOnlySpan<int> sources) => new(Vector512.Create(sources).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Permute(in Lanes512 value, in Lanes512 indices) =>
        Unsafe.BitCast<Vector512<float>, Lanes512>(Vector512.ShuffleNative(value.Value, indices.Value.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Fold<TFold>(Lanes512 value)
        where TFold : IFold => Lanes256.Fold<TFold>(TFold.Combine(Lower(value), Upper(value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float First(Lanes512 value) => value.Value.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 value, ref float target, nint index) => value.Value.StoreUnsafe(ref target, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> LoadIntegers<TSample>(ref byte at)
    {
        if (typeof(TSample) == typeof(int))
        {
            return Vector512.LoadUnsafe(ref at).AsInt32();
        }

        if (typeof(TSample) == typeof(short))
        {
            return Vector512.WidenLower(Vector256.LoadUnsafe(ref at).AsInt16().ToVector512Unsafe());
        }

        if (typeof(TSample) == typeof(ushort))
        {
            return Vector512.WidenLower(Vector256.LoadUnsafe(ref at).AsUInt16().ToVector512Unsafe()).AsInt32();
        }

        return Vector512.WidenLower(
            Vector512.WidenLower(Vector128.LoadUnsafe(ref at).AsSByte().ToVector256Unsafe().ToVector512Unsafe()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 Lower(Lanes512 value) => new(value.Value.GetLower());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes256 Upper(Lanes512 value) => new(value.Value.GetUpper());

    private static Lanes512 Join(Lanes256 lower, Lanes256 upper) => new(Vector512.Create(lower.Value, upper.Value));
}
