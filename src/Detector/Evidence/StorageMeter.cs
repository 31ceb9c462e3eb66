using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Keeps the start of each shot as slices, to be scored once the verdict has gone out. Or all of it, span by span.</summary>
internal sealed class StorageMeter
{
    private const int SpansInAStretch = 4;
    private readonly SpanScorer scorer;
    private readonly Boxcar boxcar;
    private readonly Vector128<float>[] slices;
    private readonly int stepsInASlice;
    private readonly bool continuous;
    private StorageEvidence evidence;
    private int held, spans;
    private bool atStart, wanted;

    /// <param name="input">The rig's signals.</param>
    /// <param name="measurement">What they should show.</param>
    /// <param name="continuous">Whether to go on past the first span, for shots that no alarm ends.</param>
    public StorageMeter(InputSettings input, MeasurementSettings measurement, bool continuous)
    {
        var statistics = new SliceStatistics(measurement, input.StepPeriod);
        scorer = new SpanScorer(statistics, input, measurement);
        stepsInASlice = statistics.Steps;
        boxcar = new Boxcar(stepsInASlice);
        slices = new Vector128<float>[scorer.MostSlices];
        this.continuous = continuous;
    }

    /// <summary>Whether a long shot has shown as much as a few short ones since the last <see cref="Take"/>.</summary>
    public bool HasStretch => spans >= SpansInAStretch;

    public void BeginShot()
    {
        boxcar.Reset();
        evidence = default;
        held = 0;
        spans = 0;
        atStart = true;
        wanted = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Signals steps)
    {
        if (wanted)
        {
            Keep(boxcar.Decimate(steps));
        }
    }

    /// <summary>Ends the shot, and scores what is left of it.</summary>
    /// <param name="steps">The steps before the verdict. Later ones reach a replay and not a live monitor, so they do not count.</param>
    public void End(ulong steps)
    {
        if (atStart)
        {
            held = (int)Math.Min((ulong)held, steps / (ulong)stepsInASlice);
        }

        ScoreSpan();
        wanted = false;
    }

    /// <summary>The evidence since the last call.</summary>
    public StorageEvidence Take()
    {
        var taken = evidence;
        evidence = default;
        spans = 0;
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(Signals rows)
    {
        ReadOnlySpan<float> x12 = rows[0];
        ReadOnlySpan<float> x34 = rows[1];
        ReadOnlySpan<float> z13 = rows[2];
        ReadOnlySpan<float> z24 = rows[3];
        for (int n = 0; n < rows.Length && wanted; n++)
        {
            slices[held++] = Vector128.Create(x12[n], x34[n], z13[n], z24[n]);
            if (held == slices.Length)
            {
                wanted = continuous;
                if (continuous)
                {
                    ScoreSpan();
                }
            }
        }
    }

    private void ScoreSpan()
    {
        scorer.Add(slices.AsSpan(0, held), atStart, ref evidence);
        held = 0;
        atStart = false;
        spans++;
    }
}
