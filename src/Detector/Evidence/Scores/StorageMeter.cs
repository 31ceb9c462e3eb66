using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Averages the storage phase into slices, and has them scored.</summary>
/// <remarks>Only the first span is kept, and scored after the verdict has gone out, unless the meter is continuous.</remarks>
internal sealed class StorageMeter
{
    // A stretch counts as one shot in the test across shots. Four spans show the code clearly, and still come often.
    private const int SpansInAStretch = 4;
    private readonly SpanScorer scorer;
    private readonly Boxcar boxcar;
    private readonly Vector128<float>[] slices;
    private readonly int stepsInASlice;
    private readonly bool continuous;
    private StorageEvidence evidence;
    private int held, spans;
    private bool inFirstSpan, collecting;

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

    public bool IsCollecting => collecting;

    public void BeginShot()
    {
        boxcar.Reset();
        evidence = default;
        held = 0;
        spans = 0;
        inFirstSpan = true;
        collecting = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Signals steps)
    {
        if (collecting)
        {
            Keep(boxcar.Decimate(steps));
        }
    }

    /// <summary>Ends the shot, and scores what is left of it.</summary>
    /// <param name="steps">The steps before the verdict. Later ones do not count, since only a replay gets them.</param>
    public void End(ulong steps)
    {
        if (inFirstSpan)
        {
            held = (int)Math.Min((ulong)held, steps / (ulong)stepsInASlice);
        }

        ScoreSpan();
        collecting = false;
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
        for (int n = 0; n < rows.Length && collecting; n++)
        {
            slices[held++] = Vector128.Create(x12[n], x34[n], z13[n], z24[n]);
            if (held == slices.Length)
            {
                collecting = continuous;
                if (continuous)
                {
                    ScoreSpan();
                }
            }
        }
    }

    private void ScoreSpan()
    {
        scorer.Add(slices.AsSpan(0, held), inFirstSpan, ref evidence);
        held = 0;
        inFirstSpan = false;
        spans++;
    }
}
