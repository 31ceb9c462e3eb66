using System.Runtime.CompilerServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Decoder;

/// <summary>What the shots so far have shown of the code.</summary>
internal struct EvidenceState
{
    /// <summary>Why every shot is being terminated. None while the signals are the code's.</summary>
    public FaultCause Cause;
    public FaultChannel Channel;

    /// <summary>The shots and stretches that have counted, and how often the test across them has tripped.</summary>
    public long Weighed, Trips;

    /// <summary>The shots that were terminated for their own readout.</summary>
    public long BadReadouts;

    private ByStabilizer correlations;

    /// <summary>
    /// A stabilizer's signal at the start of the shots, by its place in <see cref="Code.Stabilizers"/>. For the four-qubit code,
    /// 0 is C12 and 1 is C34.
    /// </summary>
    public CorrelationSum this[int stabilizer]
    {
        readonly get => correlations[stabilizer];
        set => correlations[stabilizer] = value;
    }

    public void Add(Code code, in ShotEvidence evidence, SignalFault fault)
    {
        Weighed++;
        Trips += fault.Found && Cause == FaultCause.None ? 1 : 0;
        Cause = fault.Cause;
        Channel = code.NameOf(fault.Channels);
        for (int index = 0; index < code.Stabilizers.Length; index++)
        {
            this[index] += code.Corrects ? evidence.Stabilizers.Start[index] : evidence.Storage.Early[2 * index];
        }
    }

    [InlineArray(4)]
    private struct ByStabilizer
    {
        private CorrelationSum first;
    }
}

/// <summary>A stabilizer's signal over many shots, as a share of what the configured rig would give without errors.</summary>
internal readonly record struct CorrelationSum(double Sum, double Weight)
{
    public double Share => Sum / Weight;

    public double StandardError => 1 / Math.Sqrt(Weight);

    public static CorrelationSum operator +(CorrelationSum sum, Score more) => new(sum.Sum + more.Sum, sum.Weight + more.Weight);

    public static CorrelationSum operator -(CorrelationSum a, CorrelationSum b) => new(a.Sum - b.Sum, a.Weight - b.Weight);
}
