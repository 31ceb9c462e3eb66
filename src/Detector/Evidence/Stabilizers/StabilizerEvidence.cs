using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>What the storage phase shows of a correcting code, with a lane for each stabilizer.</summary>
/// <remarks>Whatever has no weight was not seen.</remarks>
internal struct StabilizerEvidence
{
    /// <summary>Each stabilizer at the start of the shot, times the sign that it should have. It is not rescaled.</summary>
    public Scores Start;

    /// <summary>How many times the configured variance that has, and at least 1.</summary>
    public Vector128<float> Loudness;

    /// <summary>Each stabilizer times its own past, which errors hardly lower, and which noise of any strength lacks.</summary>
    public Scores Steady;

    /// <summary>The correlation coefficient of the noise in two channels, which the code does not have.</summary>
    public Scores Shared;

    /// <summary>The log odds that a channel has an offset that would hide errors.</summary>
    public PerFactor<Vector128<float>> OffsetOdds;

    /// <summary>Each channel's changes from one segment to the next, as a share of the configured power.</summary>
    public PerFactor<Scores> Power;

    /// <summary>Whether the signals follow the rig's pulses: 1 if they do, and −1 if each flips the other stabilizer.</summary>
    public Score Pulses;
}

/// <summary>How close a correcting code's readout is to ±1: the products of its neighbouring parts.</summary>
internal struct GaugeEvidence
{
    public ByZChannel Whole;

    /// <summary>Of all Z channels together, at the two ends.</summary>
    public Score Head, Tail;

    [InlineArray(6)]
    internal struct ByZChannel
    {
        private Score first;
    }
}

/// <summary>A value for each of a stabilizer's channels.</summary>
[InlineArray(SegmentModel.MostFactors)]
internal struct PerFactor<T>
{
    private T first;
}
