using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// One sub-step of one pair of channels, for 16 ticks or 16 shots at once. The pair's evidence w = Σ I·dt/τ is
/// ±(a + √a·noise), the sign being + with probability (1 + x)/2. All but that sign can be drawn before the state is known.
/// </summary>
internal readonly struct GaugeKick
{
    private readonly float strength;
    private readonly float rootStrength;

    public GaugeKick(MeasurementModel model, int subStep, int rounds)
    {
        int channel = 2 * (subStep % 2);
        double time = SubSteps.Share(subStep) * model.TickPeriod / rounds;
        strength = (float)(time / model.TauM[channel] + time / model.TauM[channel + 1]);
        rootStrength = MathF.Sqrt(strength);
        Coherence = (float)Math.Exp(-time * (model.HiddenDephasing(channel) + model.HiddenDephasing(channel + 1)));
    }

    /// <summary>What inefficiency leaves of the Bloch component that is not measured.</summary>
    public float Coherence { get; }

    /// <summary>The evidence if the sign is +. <paramref name="on"/> is 1, or 0 for a pair that is turned off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Evidence(Vector512<float> noise, Vector512<float> on) =>
        Vector512.FusedMultiplyAdd(noise, Vector512.Create(rootStrength), on * strength);
}

/// <summary>Splits a pair's evidence into its two signals. Their difference is noise that tells nothing and does nothing.</summary>
internal readonly struct PairSignals
{
    public PairSignals(MeasurementModel model, int firstChannel)
    {
        double first = model.TickPeriod / model.TauM[firstChannel], second = model.TickPeriod / model.TauM[firstChannel + 1];
        PerEvidence = (float)(1 / (first + second));
        FirstNoise = (float)Math.Sqrt(second / (first * (first + second)));
        SecondNoise = -(float)Math.Sqrt(first / (second * (first + second)));
    }

    public float PerEvidence { get; }

    public float FirstNoise { get; }

    public float SecondNoise { get; }
}
