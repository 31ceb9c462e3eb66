using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>An unnormalised gauge qubit in each of four lanes: its weight, and that weight times ⟨X3X4⟩ and ⟨Z2Z4⟩.</summary>
internal struct GaugeStates
{
    public Vector128<float> P, X, Z;

    /// <summary>Bayes' rule for a measurement of x with evidence w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MeasureX(Vector128<float> cosh, Vector128<float> sinh, Vector128<float> coherence) =>
        (P, X, Z) =
            (Vector128.MultiplyAddEstimate(P, cosh, X * sinh), Vector128.MultiplyAddEstimate(P, sinh, X * cosh), Z * coherence);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MeasureZ(Vector128<float> cosh, Vector128<float> sinh, Vector128<float> coherence) =>
        (P, Z, X) =
            (Vector128.MultiplyAddEstimate(P, cosh, Z * sinh), Vector128.MultiplyAddEstimate(P, sinh, Z * cosh), X * coherence);

    /// <summary>Adds to every lane these parts of lane 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(in GaugeStates parts)
    {
        P = Vector128.MultiplyAddEstimate(Vector128.Shuffle(P, Vector128<int>.Zero), parts.P, P);
        X = Vector128.MultiplyAddEstimate(Vector128.Shuffle(X, Vector128<int>.Zero), parts.X, X);
        Z = Vector128.MultiplyAddEstimate(Vector128.Shuffle(Z, Vector128<int>.Zero), parts.Z, Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in GaugeStates other) => (P, X, Z) = (P + other.P, X + other.X, Z + other.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scale(Vector128<float> factor) => (P, X, Z) = (P * factor, X * factor, Z * factor);

    public void Reorder(Vector128<int> sources) =>
        (P, X, Z) = (Vector128.Shuffle(P, sources), Vector128.Shuffle(X, sources), Vector128.Shuffle(Z, sources));
}
