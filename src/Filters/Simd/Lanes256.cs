using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SyndromeMonitor.Filters;

// Results are bit-cast, not constructed: a constructor call for each would exhaust the compiler's inlining budget in the kernels.
internal readonly struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    public readonly Vector256<float> Value = value;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 All(float value) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load<TSample>(ref TSample source, nint index)
        where TSample : unmanaged
    {
        ref byte at = ref Unsafe.As<TSample, byte>(ref Unsafe.Add(ref source, index));
        if (typeof(TSample) == typeof(float))
        {
            return Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.LoadUnsafe(ref at).AsSingle());
        }

        if (typeof(TSample) == typeof(double))
        {
            return Unsafe.BitCast<Vector256<float>, Lanes256>(
                Vector256.Narrow(Vector256.LoadUnsafe(ref at).AsDouble(), Vector256.LoadUnsafe(ref at, 32).AsDouble()));
        }

        return Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.ConvertToSingle(LoadIntegers<TSample>(ref at)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 LoadFours(ref float source, nuint index, nuint second, nuint third, nuint fourth) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector128.LoadUnsafe(ref source, index).ToVector256Unsafe()
            .WithUpper(Vector128.LoadUnsafe(ref source, second + index)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Lanes256 Low, Lanes256 High) Widen<TSample>(Lanes256 pairs)
    {
        var bits = pairs.Value.AsInt32();
        bits = typeof(TSample) == typeof(short) ? bits : bits ^ Vector256.Create(unchecked((int)0x80008000));
        return (new(Vector256.ConvertToSingle(bits << 16)), new(Vector256.ConvertToSingle(bits & Vector256.Create(-65536))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Fma(in Lanes256 a, in Lanes256 b, in Lanes256 c) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Min(Lanes256 a, Lanes256 b) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MinNative(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.MaxNative(a.Value, b.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBelow(Lanes256 a, Lanes256 b) => Vector256.LessThanAny(a.Value, b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Select(in Lanes256 mask, in Lanes256 whereSet, in Lanes256 otherwise) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.ConditionalSelect(mask.Value, whereSet.Value, otherwise.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Evens(Lanes256 a, Lanes256 b) =>
        Avx.IsSupported ? Unsafe.BitCast<Vector256<float>, Lanes256>(Avx.Shuffle(a.Value, b.Value, 0b10_00_10_00))
        : Join(Lanes128.Evens(Lower(a), Lower(b)), Lanes128.Evens(Upper(a), Upper(b)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Odds(Lanes256 a, Lanes256 b) =>
        Avx.IsSupported ? Unsafe.BitCast<Vector256<float>, Lanes256>(Avx.Shuffle(a.Value, b.Value, 0b11_01_11_01))
        : Join(Lanes128.Odds(Lower(a), Lower(b)), Lanes128.Odds(Upper(a), Upper(b)));

    public static Lanes256 Indices(ReadOnlySpan<int> sources) => new(Vector256.Create(sources).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Permute(in Lanes256 value, in Lanes256 indices) =>
        Unsafe.BitCast<Vector256<float>, Lanes256>(Vector256.ShuffleNative(value.Value, indices.Value.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Fold<TFold>(Lanes256 value)
        where TFold : IFold => Lanes128.Fold<TFold>(TFold.Combine(Lower(value), Upper(value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float First(Lanes256 value) => value.Value.ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes256 value, ref float target, nint index) => value.Value.StoreUnsafe(ref target, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> LoadIntegers<TSample>(ref byte at)
    {
        if (typeof(TSample) == typeof(int))
        {
            return Vector256.LoadUnsafe(ref at).AsInt32();
        }

        if (typeof(TSample) == typeof(short))
        {
            return Vector256.WidenLower(Vector128.LoadUnsafe(ref at).AsInt16().ToVector256Unsafe());
        }

        if (typeof(TSample) == typeof(ushort))
        {
            return Vector256.WidenLower(Vector128.LoadUnsafe(ref at).AsUInt16().ToVector256Unsafe()).AsInt32();
        }

        return Vector256.WidenLower(Vector256.WidenLower(Vector256.CreateScalar(Unsafe.ReadUnaligned<long>(ref at)).AsSByte()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes128 Lower(Lanes256 value) => new(value.Value.GetLower());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes128 Upper(Lanes256 value) => new(value.Value.GetUpper());

    private static Lanes256 Join(Lanes128 lower, Lanes128 upper) => new(Vector256.Create(lower.Value, upper.Value));
}
