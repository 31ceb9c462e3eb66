using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Follows the gauge qubit in all four subspaces, and raises the alarm when the other three outweigh the followed one by H.
/// </summary>
internal sealed class BayesDetector : ISyndromeDetector
{
    // After an alarm its rivals keep their odds, but only up to this part of H, lest they raise the next alarm by chance.
    private const float MostKeptOfThreshold = 0.01f;
    private readonly Correlator bystander;
    private readonly Evidence evidence;
    private readonly SubspaceFilter filter;
    private readonly Boxcar? readoutBoxcar;
    private readonly Signals probabilities = Signals.Allocate(4);
    private readonly Vector128<float>[] history = new Vector128<float>[Signals.MaxChunk];
    private readonly Vector128<float> oddsPerWeight;
    private readonly float threshold;
    private StepMaps loaded;
    private int taken;
    private bool armed, tracing, unanswered;

    /// <param name="design">The settings.</param>
    /// <param name="bystander">Is kept up to date for the health checks, and raises no alarm.</param>
    /// <param name="decimate">The ticks in a step.</param>
    /// <param name="width">The code path.</param>
    public BayesDetector(BayesDesign design, Correlator bystander, int decimate, VectorWidth width)
    {
        this.bystander = bystander;
        evidence = Evidence.Create(design, width);
        filter = new SubspaceFilter(design);
        threshold = (float)design.Threshold;
        readoutBoxcar = decimate > 1 ? new Boxcar(decimate) : null;
        oddsPerWeight = Vector128.Create((float)Math.Clamp(design.OddsPerRatio, 1e-12, 1e6)).WithElement(0, 1);
        Reset();
    }

    public Syndrome Likeliest => Heaviest(Chances(filter.Weights), except: null) ^ filter.Followed;

    public bool KeepsWaveform
    {
        set => tracing = value;
    }

    public Signals Trace => probabilities.Slice(0, taken);

    public int WaveformRows => 4;

    public void Reset()
    {
        loaded = default;
        taken = 0;
        armed = true;
        unanswered = false;
        bystander.Reset();
        evidence.Reset();
        filter.Reset();
        readoutBoxcar?.Reset();
    }

    public void Load(Signals steps)
    {
        bystander.Load(steps);
        bystander.Advance();
        loaded = evidence.Weigh(steps, readout: false);
        taken = 0;
    }

    public bool TryFindAlarm(out Alarm alarm)
    {
        while (Advance())
        {
            var (error, probability) = LikeliestBesides(Syndrome.None);
            if (armed)
            {
                alarm = new Alarm(taken - 1, error, probability, filter.AgeOf(error));
                unanswered = true;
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
        unanswered = false;
    }

    public void Disarm()
    {
        armed = false;
        if (unanswered)
        {
            Follow(filter.Followed ^ LikeliestBesides(Syndrome.None).Lane);
        }
    }

    public void ReadOut(Signals ticks)
    {
        int step = 0;
        filter.Advance(
            evidence.Weigh(readoutBoxcar?.Decimate(ticks) ?? ticks, readout: true), ref step, float.PositiveInfinity, default);
    }

    public Doubt? DoubtAbout(Syndrome subspace)
    {
        var lane = subspace ^ filter.Followed;
        var (rival, probability) = LikeliestBesides(lane);
        return new Doubt(Math.Min(1, Vector128.Sum(Chances(filter.Weights).WithElement((int)lane, 0))), rival ^ lane, probability);
    }

    private static Syndrome Heaviest(Vector128<float> chances, Syndrome? except)
    {
        int best = except == Syndrome.None ? 1 : 0;
        for (int lane = 1; lane < 4; lane++)
        {
            best = (Syndrome)lane != except && chances[lane] > chances[best] ? lane : best;
        }

        return (Syndrome)best;
    }

    private (Syndrome Lane, double Probability) LikeliestBesides(Syndrome lane)
    {
        var rivals = Vector128.Max(Chances(filter.Weights), Vector128.Create(1e-30f)).WithElement((int)lane, 0);
        var best = Heaviest(rivals, lane);
        return (best, rivals[(int)best] / Vector128.Sum(rivals));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Chances(Vector128<float> weights)
    {
        var odds = Vector128.MaxNative(weights, Vector128<float>.Zero) * oddsPerWeight;
        return odds / Vector128.Sum(odds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance()
    {
        int first = taken;
        int followed = (int)filter.Followed;
        bool crossed = filter.Advance(loaded, ref taken, threshold, tracing ? history : default(Span<Vector128<float>>));
        if (tracing)
        {
            Span<float> none = probabilities[followed];
            Span<float> x = probabilities[followed ^ 1];
            Span<float> z = probabilities[followed ^ 2];
            Span<float> y = probabilities[followed ^ 3];
            for (int step = first; step < taken; step++)
            {
                var chances = Chances(history[step]);
                none[step] = chances[0];
                x[step] = chances[1];
                z[step] = chances[2];
                y[step] = chances[3];
            }
        }

        return crossed;
    }
}
