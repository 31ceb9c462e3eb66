using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// One sub-step of one pair of channels. The pair's evidence w = Σ I·dt/τ is ±(a + √a·noise), where a = Σ dt/τ. The sign is +
/// if <see cref="Choice"/> is below the measured Bloch component, and all else is drawn before the state is known.
/// </summary>
internal struct GaugeSubStep
{
    public Vector512<float> Evidence, Cosh, Sinh, Choice;

    /// <summary>What inefficiency leaves of the Bloch component that is not measured.</summary>
    public Vector512<float> Coherence;

    /// <summary>1, or 0 in the lanes where the pair is turned off.</summary>
    public Vector512<float> On;

    public float Strength, RootStrength, CoherenceWhenOn;
}

/// <summary>The random part of one tick, 16 times over: for 16 shots side by side, or for 16 ticks of one shot.</summary>
internal sealed class GaugeDraws
{
    private readonly AlignedArray<Vector512<float>> normals, uniforms;
    private readonly AlignedArray<GaugeSubStep> steps;

    public GaugeDraws(MeasurementModel model)
    {
        double[] times = SubSteps.Times(model, Code.BaconShor4);
        steps = new([.. times.Select((time, place) => CreateStep(model, 2 * (place % 2), time))]);
        uniforms = new((Steps.Length + 1) & ~1);
        normals = new(uniforms.Span.Length + 2);
        XPair = new PairSignals(model, 0);
        ZPair = new PairSignals(model, 2);
    }

    public RandomLanes Random { get; } = new();

    public Span<GaugeSubStep> Steps => steps.Span;

    public PairSignals XPair { get; }

    public PairSignals ZPair { get; }

    public ref Vector512<float> XDifference => ref normals.Span[^2];

    public ref Vector512<float> ZDifference => ref normals.Span[^1];

    /// <summary>Turns the X pair on in the lanes that hold 1, and off in those that hold 0.</summary>
    public void SwitchXPair(Vector512<float> on)
    {
        for (int index = 0; index < Steps.Length; index++)
        {
            ref GaugeSubStep step = ref Steps[index];
            step.On = index % 2 == 0 ? on : Vector512<float>.One;
            step.Coherence = step.On * step.CoherenceWhenOn + (Vector512<float>.One - step.On);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Next()
    {
        Span<Vector512<float>> noise = normals.Span;
        Span<Vector512<float>> choices = uniforms.Span;
        Span<GaugeSubStep> all = Steps;
        Random.Fill(noise, choices);
        for (int index = 0; index < all.Length; index++)
        {
            ref GaugeSubStep step = ref all[index];
            var evidence =
                Vector512.MultiplyAddEstimate(noise[index], Vector512.Create(step.RootStrength), step.On * step.Strength);
            (step.Cosh, step.Sinh) = LaneMath.CoshSinh(evidence * step.On);
            step.Evidence = evidence;
            step.Choice = choices[index];
        }
    }

    private static GaugeSubStep CreateStep(MeasurementModel model, int channel, double time)
    {
        double strength = time / model.TauM[channel] + time / model.TauM[channel + 1];
        return new GaugeSubStep
        {
            Strength = (float)strength,
            RootStrength = (float)Math.Sqrt(strength),
            CoherenceWhenOn = (float)Math.Exp(-time * (model.HiddenDephasing(channel) + model.HiddenDephasing(channel + 1))),
        };
    }
}

/// <summary>Splits a pair's evidence into its two signals. Their difference is pure noise, with no back-action.</summary>
internal readonly struct PairSignals
{
    public PairSignals(MeasurementModel model, int firstChannel)
    {
        double first = model.TickPeriod / model.TauM[firstChannel];
        double second = model.TickPeriod / model.TauM[firstChannel + 1];
        PerEvidence = (float)(1 / (first + second));
        FirstNoise = (float)Math.Sqrt(second / (first * (first + second)));
        SecondNoise = -(float)Math.Sqrt(first / (second * (first + second)));
    }

    public float PerEvidence { get; }

    public float FirstNoise { get; }

    public float SecondNoise { get; }
}
