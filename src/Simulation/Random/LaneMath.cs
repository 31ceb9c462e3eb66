using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// Elementary functions of 16 floats, good to about 1e-6 on the ranges that the engines need. The runtime's own handle
/// every special case, mostly in double precision, and would take most of a tick's time.
/// </summary>
internal static class LaneMath
{
    private const float Ln2 = 0.6931472f;

    /// <summary>One of the 16 values, read straight from memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lane(this ref Vector512<float> vector, int lane) =>
        Unsafe.Add(ref Unsafe.As<Vector512<float>, float>(ref vector), lane & 15);

    /// <summary>The sum of the 16 values, in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Total(Vector512<float> values)
    {
        var half = values.GetLower() + values.GetUpper();
        var quarter = half.GetLower() + half.GetUpper();
        quarter += Vector128.Shuffle(quarter, Vector128.Create(2, 3, 0, 1));
        return Vector512.Create((quarter + Vector128.Shuffle(quarter, Vector128.Create(1, 0, 3, 2))).ToScalar());
    }

    /// <summary>For positive normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Log(Vector512<float> value)
    {
        // value = 2^exponent · mantissa, with the mantissa between √½ and √2; then the series of artanh.
        var exponent = (value.AsInt32() - Vector512.Create(0.70710677f).AsInt32()) >> 23;
        var mantissa = (value.AsInt32() - (exponent << 23)).AsSingle();
        var ratio = (mantissa - Vector512<float>.One) / (mantissa + Vector512<float>.One);
        var series = Cubic(ratio * ratio, 2, 2f / 3, 2f / 5, 2f / 7);
        return Vector512.MultiplyAddEstimate(ratio, series, Vector512.ConvertToSingle(exponent) * Ln2);
    }

    /// <summary>For angles between −π/2 and π/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<float> Cos, Vector512<float> Sin) CosSin(Vector512<float> angle)
    {
        // Least-squares polynomials at half the angle, then the double-angle formulas.
        var square = angle * angle;
        var twiceSin = angle * Cubic(square, 1, -0.041666637f, 5.2076034e-4f, -3.0493599e-6f);
        var halfCos = Cubic(square, 1, -0.12499973f, 0.0026035112f, -2.1244625e-5f);
        var cos = Vector512.MultiplyAddEstimate(twiceSin * twiceSin, Vector512.Create(-0.5f), Vector512<float>.One);
        return (cos, twiceSin * halfCos);
    }

    /// <summary>For arguments between −80 and 80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<float> Cosh, Vector512<float> Sinh) CoshSinh(Vector512<float> value)
    {
        // value = n·ln 2 + rest. Adding 1.5·2²³ rounds n into the low bits, from where it moves to the exponent.
        var rounder = Vector512.Create(12582912f);
        var shifted = Vector512.MultiplyAddEstimate(value, Vector512.Create(1 / Ln2), rounder);
        var rest = Vector512.MultiplyAddEstimate(shifted - rounder, Vector512.Create(-Ln2), value);
        var square = rest * rest;
        var even = Cubic(square, 0.5f, 0.5f / 2, 0.5f / 24, 0.5f / 720);
        var odd = rest * Horner(Horner(Vector512.Create(0.5f / 120), square, 0.5f / 6), square, 0.5f);
        var power = shifted.AsInt32() << 23;
        Vector512<float> up = ((even + odd).AsInt32() + power).AsSingle();
        Vector512<float> down = ((even - odd).AsInt32() - power).AsSingle();
        return (up + down, up - down);
    }

    /// <summary>For arguments between −80 and 80, by the method of <see cref="CoshSinh"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Exp(Vector512<float> value)
    {
        var rounder = Vector512.Create(12582912f);
        var shifted = Vector512.MultiplyAddEstimate(value, Vector512.Create(1 / Ln2), rounder);
        var rest = Vector512.MultiplyAddEstimate(shifted - rounder, Vector512.Create(-Ln2), value);
        var series = Horner(Horner(Cubic(rest, 1f / 2, 1f / 6, 1f / 24, 1f / 120), rest, 1), rest, 1);
        return (series.AsInt32() + (shifted.AsInt32() << 23)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Cubic(Vector512<float> x, float constant, float linear, float square, float cube) =>
        Horner(Horner(Horner(Vector512.Create(cube), x, square), x, linear), x, constant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Horner(Vector512<float> sum, Vector512<float> x, float coefficient) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(coefficient));
}
