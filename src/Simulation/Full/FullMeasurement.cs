using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>
/// Measures the four gauge operators on a wavefunction, tick by tick. A sub-step of one channel with the signal I multiplies the
/// eigenspaces of G by exp(±(w + iφ)/2), with the evidence w = I·t/τ and φ = (K·I + ε)·t. Dephasing that the signal does not
/// show is a further phase of random sign, so the average over that sign is the density matrix that an observer would hold.
/// </summary>
internal sealed class FullMeasurement
{
    private const int Lanes = RandomLanes.Count;
    private const int StepsBetweenNorms = 16;
    private readonly AlignedArray<SubStep> steps;
    private readonly AlignedArray<Vector512<float>> normals, uniforms;
    private readonly Vector128<float> signalPerEvidence;
    private readonly RandomLanes random = new();
    private int nextLane;
    private bool readout;

    public FullMeasurement(MeasurementModel model)
    {
        steps = new(
        [
            .. from time in SubSteps.Times(model, Code.BaconShor4).Index()
               from channel in Enumerable.Range(2 * (time.Index % 2), 2)
               select new SubStep(model, channel, time.Item),
        ]);
        normals = new(steps.Span.Length);
        uniforms = new(2 * steps.Span.Length);
        signalPerEvidence =
            Vector128.Create([.. Enumerable.Range(0, 4).Select(channel => (float)(model.TauM[channel] / model.TickPeriod))]);
    }

    public void Begin(ref SplitMix seeds)
    {
        random.SeedAll(ref seeds);
        readout = false;
        nextLane = Lanes;
    }

    public void StartReadout()
    {
        readout = true;
        nextLane = Lanes;
    }

    /// <summary>Gives the four signals of the next tick, and leaves the state normalised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector128<float> Measure(ref FourQubitState state)
    {
        if (nextLane == Lanes)
        {
            DrawAhead();
        }

        int lane = nextLane++;
        int untilNormalised = StepsBetweenNorms;
        FourQubitState psi = state;
        Vector128<float> evidence = default;
        foreach (ref SubStep step in steps.Span)
        {
            // The eigenvalue is +1 with probability (1 + ⟨G⟩)/2. It is a coin toss, so it is a mask and not a branch.
            FourQubitState flipped = psi.After(step.Gauge);
            var lead =
                Vector512.MultiplyAddEstimate(psi.Populations, Vector512.Create(-step.Choice.Lane(lane)), psi.Overlap(flipped));
            var minus = (LaneMath.Total(lead).AsInt32() >> 31).AsSingle();
            var sign = minus & Vector512.Create(-0f);
            var kept = Pick(minus, ref step.KeptIfMinus, ref step.KeptIfPlus, lane);
            var turn = Pick(minus, ref step.TurnIfMinus, ref step.TurnIfPlus, lane);
            var pull = Vector512.Create(step.Pull.Lane(lane)) ^ sign;

            // ψ ← kept·ψ + (pull + i·turn)·Gψ
            psi.ZeroReal = Combine(kept, psi.ZeroReal, pull, flipped.ZeroReal, turn, -flipped.ZeroImaginary);
            psi.ZeroImaginary = Combine(kept, psi.ZeroImaginary, pull, flipped.ZeroImaginary, turn, flipped.ZeroReal);
            psi.OneReal = Combine(kept, psi.OneReal, pull, flipped.OneReal, turn, -flipped.OneImaginary);
            psi.OneImaginary = Combine(kept, psi.OneImaginary, pull, flipped.OneImaginary, turn, flipped.OneReal);
            evidence += (Vector128.Create(step.Evidence.Lane(lane)) ^ sign.GetLower().GetLower()) & step.ChannelMask;
            if (--untilNormalised == 0)
            {
                psi.Normalise();
                untilNormalised = StepsBetweenNorms;
            }
        }

        psi.Normalise();
        state = psi;
        return evidence * signalPerEvidence;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawAhead()
    {
        Span<Vector512<float>> noise = normals.Span;
        Span<Vector512<float>> choices = uniforms.Span;
        random.Fill(noise, choices);
        for (int index = 0; index < noise.Length; index++)
        {
            ref SubStep step = ref steps.Span[index];
            step.Draw(noise[index], choices[2 * index], choices[2 * index + 1], on: readout && step.OfXPair ? 0 : 1);
        }

        nextLane = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Pick(
        Vector512<float> minus, ref Vector512<float> ifMinus, ref Vector512<float> ifPlus, int lane) =>
        Vector512.ConditionalSelect(minus, Vector512.Create(ifMinus.Lane(lane)), Vector512.Create(ifPlus.Lane(lane)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Combine(
        Vector512<float> a, Vector512<float> x, Vector512<float> b, Vector512<float> y, Vector512<float> c, Vector512<float> z) =>
        Vector512.MultiplyAddEstimate(c, z, Vector512.MultiplyAddEstimate(b, y, a * x));

    /// <summary>One sub-step of one channel, drawn for 16 ticks and for either eigenvalue.</summary>
    private struct SubStep(MeasurementModel model, int channel, double time)
    {
        public readonly bool OfXPair = channel < 2;
        public readonly LaneOperator Gauge = new(BaconShor.Gauge(channel));
        public readonly Vector128<float> ChannelMask =
            Vector128.Equals(Vector128<int>.Indices, Vector128.Create(channel)).AsSingle();
        public Vector512<float> Evidence, Choice, Pull, KeptIfPlus, KeptIfMinus, TurnIfPlus, TurnIfMinus;

        private readonly float strength = (float)(time / model.TauM[channel]);
        private readonly float phasePerEvidence = (float)model.PhaseBackAction[channel];
        private readonly float shiftPhase = (float)(model.EnergyShift[channel] * time);
        private readonly float hiddenPhase = (float)Math.Acos(Math.Exp(-model.HiddenDephasing(channel) * time));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Draw(Vector512<float> noise, Vector512<float> choice, Vector512<float> hiddenSign, float on)
        {
            Evidence = noise * MathF.Sqrt(strength) + Vector512.Create(strength * on);
            Choice = choice;

            // Up to a factor, the update is (cosh w + cos φ) + (sinh w + i·sin φ)·G.
            var (cosh, sinh) = LaneMath.CoshSinh(Evidence * on);
            var common = (Vector512.CopySign(Vector512.Create(hiddenPhase), hiddenSign) + Vector512.Create(shiftPhase)) * on;
            var signed = Evidence * (phasePerEvidence * on);
            Pull = sinh * 0.5f;
            (KeptIfPlus, TurnIfPlus) = Halves(cosh, common + signed);
            (KeptIfMinus, TurnIfMinus) = Halves(cosh, common - signed);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static (Vector512<float> Kept, Vector512<float> Turn) Halves(Vector512<float> cosh, Vector512<float> phase)
        {
            var (cos, sin) = LaneMath.CosSin(phase * 0.5f);
            return ((cosh + cos * cos - sin * sin) * 0.5f, cos * sin);
        }
    }
}
