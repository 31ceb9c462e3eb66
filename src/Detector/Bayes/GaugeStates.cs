using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>An unnormalised gauge qubit in each of four lanes: its weight, and that weight times ⟨X3X4⟩ and ⟨Z2Z4⟩.</summary>
internal struct GaugeStates
{
    public Vector128<float> P, X, Z;

    /// <param name="map">From <see cref="StepMaps.At"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(ref float map)
    {
        Vector128<float> pp = Vector128.LoadUnsafe(ref map, StepMaps.PP);
        Vector128<float> px = Vector128.LoadUnsafe(ref map, StepMaps.PX);
        Vector128<float> pz = Vector128.LoadUnsafe(ref map, StepMaps.PZ);
        Vector128<float> xx = Vector128.LoadUnsafe(ref map, StepMaps.XX);
        Vector128<float> xz = Vector128.LoadUnsafe(ref map, StepMaps.XZ);
        Vector128<float> zz = Vector128.LoadUnsafe(ref map, StepMaps.ZZ);
        var p = Vector128.MultiplyAddEstimate(X, px, P * pp) + (Z * pz);
        var x = Vector128.MultiplyAddEstimate(X, xx, P * px) + (Z * xz);
        Z = Vector128.MultiplyAddEstimate(X, xz, P * pz) + (Z * zz);
        P = p;
        X = x;
    }

    /// <summary>Adds to every lane these parts of the source lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(Vector128<int> source, in GaugeStates parts)
    {
        P = Vector128.MultiplyAddEstimate(Vector128.ShuffleNative(P, source), parts.P, P);
        X = Vector128.MultiplyAddEstimate(Vector128.ShuffleNative(X, source), parts.X, X);
        Z = Vector128.MultiplyAddEstimate(Vector128.ShuffleNative(Z, source), parts.Z, Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in GaugeStates other)
    {
        P += other.P;
        X += other.X;
        Z += other.Z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scale(Vector128<float> factor)
    {
        P *= factor;
        X *= factor;
        Z *= factor;
    }

    public readonly GaugeStates Reordered(Vector128<int> sources) =>
        new() { P = Vector128.Shuffle(P, sources), X = Vector128.Shuffle(X, sources), Z = Vector128.Shuffle(Z, sources) };
}
