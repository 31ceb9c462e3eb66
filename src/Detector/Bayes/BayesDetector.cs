using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Follows the gauge qubit in all four subspaces, and raises the alarm when the other three outweigh the followed one by H.
/// </summary>
internal sealed class BayesDetector : ISyndromeDetector
{
    // After an alarm the other subspaces keep their odds, but only up to this part of H, or they would soon raise the next.
    private const float MostKeptOfThreshold = 0.01f;
    private readonly Correlator correlator;
    private readonly Likelihoods likelihoods;
    private readonly SubspaceFilter filter;
    private readonly Boxcar? readoutBoxcar;
    private readonly Signals waveform = Signals.Allocate(4);
    private readonly Vector128<float>[] history = new Vector128<float>[Signals.MaxChunk];
    private readonly Vector128<float> oddsPerWeight;
    private readonly float threshold;
    private StepMaps loaded;
    private int taken;
    private State state;
    private bool keepsWaveform;

    /// <param name="design">The settings.</param>
    /// <param name="correlator">Is kept up to date for the health checks, and raises no alarm.</param>
    /// <param name="decimate">The ticks in a step.</param>
    /// <param name="width">The code path.</param>
    public BayesDetector(BayesDesign design, Correlator correlator, int decimate, VectorWidth width)
    {
        this.correlator = correlator;
        likelihoods = Likelihoods.Create(design, width);
        filter = new SubspaceFilter(design);
        threshold = (float)design.Threshold;
        readoutBoxcar = decimate > 1 ? new Boxcar(decimate) : null;
        oddsPerWeight = Vector128.Create((float)Math.Clamp(design.OddsPerRatio, 1e-12, 1e6)).WithElement(0, 1);
        Reset();
    }

    private enum State
    {
        Armed,

        /// <summary>An alarm waits for <see cref="Follow"/> or <see cref="Disarm"/>.</summary>
        Alarmed,

        /// <summary>The filter follows each error by itself.</summary>
        Disarmed,
    }

    public Syndrome Likeliest => LargestLane(Probabilities(filter.Weights), except: null) ^ filter.Followed;

    public bool KeepsWaveform
    {
        set => keepsWaveform = value;
    }

    public Signals Waveform => waveform.Slice(0, taken);

    public int WaveformRows => 4;

    public void Reset()
    {
        loaded = default;
        taken = 0;
        state = State.Armed;
        correlator.Reset();
        likelihoods.Reset();
        filter.Reset();
        readoutBoxcar?.Reset();
    }

    public void Load(Signals steps)
    {
        correlator.Load(steps);
        correlator.Advance();
        loaded = likelihoods.MapsOf(steps, readout: false);
        taken = 0;
    }

    public bool TryFindAlarm(out Alarm alarm)
    {
        while (Advance())
        {
            var (error, probability) = LikeliestBesides(Syndrome.None);
            if (state != State.Disarmed)
            {
                alarm = new Alarm(taken - 1, error, probability, filter.AgeOf(error));
                state = State.Alarmed;
                return true;
            }

            Follow(filter.Followed ^ error);
        }

        alarm = default;
        return false;
    }

    public void Follow(Syndrome subspace)
    {
        int lane = (int)(subspace ^ filter.Followed);
        var odds = filter.Weights * oddsPerWeight;
        var weights = Vector128.Min(odds / odds[lane] / oddsPerWeight[1], Vector128.Create(MostKeptOfThreshold * threshold));
        filter.Follow(subspace, weights.WithElement(lane, 1));
        if (state == State.Alarmed)
        {
            state = State.Armed;
        }
    }

    public void Disarm()
    {
        if (state == State.Alarmed)
        {
            Follow(filter.Followed ^ LikeliestBesides(Syndrome.None).Lane);
        }

        state = State.Disarmed;
    }

    public void ReadOut(Signals ticks)
    {
        var maps = likelihoods.MapsOf(readoutBoxcar?.Decimate(ticks) ?? ticks, readout: true);
        int step = 0;
        filter.Advance(maps, ref step, threshold: float.PositiveInfinity, history: default);
    }

    public LateErrorEstimate? EstimateLateError(Syndrome believed)
    {
        var lane = believed ^ filter.Followed;
        var (other, probability) = LikeliestBesides(lane);
        float elsewhere = Vector128.Sum(Probabilities(filter.Weights).WithElement((int)lane, 0));
        return new LateErrorEstimate(Math.Min(1, elsewhere), other ^ lane, probability);
    }

    private static Syndrome LargestLane(Vector128<float> probabilities, Syndrome? except)
    {
        int best = except == Syndrome.None ? 1 : 0;
        for (int lane = 1; lane < 4; lane++)
        {
            best = (Syndrome)lane != except && probabilities[lane] > probabilities[best] ? lane : best;
        }

        return (Syndrome)best;
    }

    private (Syndrome Lane, double Probability) LikeliestBesides(Syndrome lane)
    {
        var others = Vector128.Max(Probabilities(filter.Weights), Vector128.Create(1e-30f)).WithElement((int)lane, 0);
        var best = LargestLane(others, lane);
        return (best, others[(int)best] / Vector128.Sum(others));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Probabilities(Vector128<float> weights)
    {
        var odds = Vector128.MaxNative(weights, Vector128<float>.Zero) * oddsPerWeight;
        return odds / Vector128.Sum(odds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance()
    {
        int first = taken;
        int followed = (int)filter.Followed;
        Span<Vector128<float>> kept = keepsWaveform ? history : default(Span<Vector128<float>>);
        bool crossed = filter.Advance(loaded, ref taken, threshold, kept);
        if (keepsWaveform)
        {
            Span<float> none = waveform[followed];
            Span<float> x = waveform[followed ^ 1];
            Span<float> z = waveform[followed ^ 2];
            Span<float> y = waveform[followed ^ 3];
            for (int step = first; step < taken; step++)
            {
                var probabilities = Probabilities(history[step]);
                none[step] = probabilities[0];
                x[step] = probabilities[1];
                z[step] = probabilities[2];
                y[step] = probabilities[3];
            }
        }

        return crossed;
    }
}
