using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>A Pauli string's action on 16 amplitudes in a vector: a permutation of the lanes, then signs.</summary>
internal readonly struct LaneOperator
{
    private readonly Vector512<int> sources;
    private readonly Vector512<float> signs;

    public LaneOperator(PauliString pauli)
    {
        sources = Vector512<int>.Indices ^ Vector512.Create(pauli.XBits);
        var bits = sources & Vector512.Create(pauli.ZBits);
        signs = ((bits << 31) ^ (bits >> 1 << 31) ^ (bits >> 2 << 31) ^ (bits >> 3 << 31)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> On(Vector512<float> amplitudes)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            return Vector512.ShuffleNative(amplitudes, sources) ^ signs;
        }

        // The runtime would shuffle lane by lane. Flipping qubit 1 exchanges the halves, and the other flips stay within them.
        var within = sources.GetLower() & Vector256.Create(7);
        var exchanged = ((sources.GetLower() << 28) >> 31).AsSingle();
        var lower = Vector256.ShuffleNative(amplitudes.GetLower(), within);
        var upper = Vector256.ShuffleNative(amplitudes.GetUpper(), within);
        var difference = (lower ^ upper) & exchanged;
        return Vector512.Create(lower ^ difference, upper ^ difference) ^ signs;
    }
}
