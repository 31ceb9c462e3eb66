using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// The error-free signals of 16 nine-qubit shots side by side. An inefficient detector is an ideal one of the same dephasing,
/// followed by added noise, so the state stays pure. The Z and X channels take turns, and a tick begins and ends with Z.
/// </summary>
internal sealed class GridBatch
{
    public const int Channels = 2 * Side;
    private const int Side = GridState.Operators;
    private readonly GridState state = new();
    private readonly RandomLanes random = new();
    private readonly AlignedArray<Vector512<float>> normals, uniforms;
    private readonly AlignedArray<Vector512<float>> signals = new(Channels);
    private readonly AlignedArray<Vector512<float>> evidence = new(Side);

    // For each sub-step and operator: a = 2Γ·time. The evidence ∫I·2Γ·dt is ±a + √a·noise.
    private readonly float[] strengths, roots;
    private readonly float[] perEvidence = new float[Channels];
    private readonly float[] addedNoise = new float[Channels];

    public GridBatch(MeasurementModel model)
    {
        strengths =
        [
            .. from step in SubSteps.Times(model, Code.BaconShor9).Index()
               from place in Enumerable.Range(0, Side)
               select (float)(2 * model.Gamma(Side * (step.Index % 2) + place) * step.Item),
        ];
        roots = Array.ConvertAll(strengths, MathF.Sqrt);
        normals = new(strengths.Length + Channels);
        uniforms = new(strengths.Length / Side - 1);
        for (int channel = 0; channel < Channels; channel++)
        {
            perEvidence[channel] = (float)(1 / (2 * model.Gamma(channel) * model.TickPeriod));
            addedNoise[channel] = (float)Math.Sqrt((1 - model.Efficiency[channel]) * model.TauM[channel] / model.TickPeriod);
        }
    }

    /// <summary>For each shot, a bit for each Z channel that would settle at −1 if the X channels were turned off now.</summary>
    public Vector512<uint> Negative => state.Negative;

    /// <summary>Starts a shot in each lane, numbered from the first, with every Z channel at +1.</summary>
    public void Begin(ulong seed, ulong firstShot)
    {
        for (int lane = 0; lane < RandomLanes.Count; lane++)
        {
            var seeds = SplitMix.For(seed, firstShot + (ulong)lane);
            random.Seed(lane, ref seeds);
        }

        state.Reset();
    }

    /// <summary>Goes on from where another batch of the same model stands.</summary>
    public void Continue(GridBatch other)
    {
        random.Continue(other.random);
        state.Continue(other.state);
    }

    /// <summary>Puts one shot's samples of the last tick at the start of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(int lane, Span<float> samples)
    {
        Span<Vector512<float>> from = signals.Span[..Channels];
        Span<float> tick = samples[..Channels];
        for (int channel = 0; channel < Channels; channel++)
        {
            tick[channel] = from[channel].Lane(lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Next()
    {
        Span<Vector512<float>> noise = normals.Span;
        Span<Vector512<float>> choices = uniforms.Span;
        Span<Vector512<float>> sums = signals.Span;
        Span<Vector512<float>> shown = evidence.Span;
        random.Fill(noise, choices);
        for (int channel = 0; channel < Channels; channel++)
        {
            sums[channel] = noise[strengths.Length + channel] * addedNoise[channel];
        }

        for (int step = 0; step <= choices.Length; step++)
        {
            // The last tick ended with Z too, so the values that it drew still hold.
            if (step > 0)
            {
                state.ChangeBasis();
                state.Draw(choices[step - 1]);
            }

            for (int place = 0; place < Side; place++)
            {
                int index = Side * step + place;
                int channel = Side * (step & 1) + place;
                var mean = Vector512.Create(strengths[index]) ^ state.Signs[place];
                shown[place] = Vector512.MultiplyAddEstimate(noise[index], Vector512.Create(roots[index]), mean);
                sums[channel] += shown[place] * perEvidence[channel];
            }

            state.Weigh(shown);
        }
    }
}
