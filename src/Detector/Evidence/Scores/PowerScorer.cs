using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Scores each channel by itself for the gauge qubit's signal, which stands above the noise at low frequency.</summary>
internal sealed class PowerScorer(SliceStatistics statistics, int slicesInASegment)
{
    private readonly Vector128<float> noise = statistics.Noise / slicesInASegment;
    private readonly Vector128<float> signal = statistics.SignalPower(slicesInASegment);
    private readonly Vector128<float> change = statistics.Noise + statistics.SignalChange;

    /// <param name="slices">A whole number of segments, and at least two.</param>
    /// <param name="mean">Their mean.</param>
    /// <param name="evidence">Gets the scores.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Vector128<float>> slices, Vector128<float> mean, ref StorageEvidence evidence)
    {
        int freedom = (slices.Length / slicesInASegment) - 1;
        Vector128<float> slow = default;
        Vector128<float> fast = default;
        Vector128<float> previous = slices[0];
        for (int start = 0; start < slices.Length; start += slicesInASegment)
        {
            var sum = mean * -slicesInASegment;
            foreach (var slice in slices.Slice(start, slicesInASegment))
            {
                sum += slice;
                fast = Vector128.MultiplyAddEstimate(slice - previous, slice - previous, fast);
                previous = slice;
            }

            slow = Vector128.MultiplyAddEstimate(sum, sum, slow);
        }

        slow /= (float)freedom * slicesInASegment * slicesInASegment;
        fast /= 2f * (slices.Length - 1);

        // The variance is taken halfway between noise and code, where the line is drawn.
        var share = signal / (noise + (signal / 2));
        var weight = share * share * (freedom / 2f);
        evidence.Power += new Scores((slow - noise) / signal * weight, weight);

        // White noise of any strength has this at low frequency, once it is scaled to the code's change from slice to slice.
        var white = change / slicesInASegment;
        var peak = ((slow * change / fast) - white) / (noise + signal - white);
        evidence.Peak += new Scores(peak * weight * EvidenceFits.PeakShare, weight * EvidenceFits.PeakShare).Finite;
    }
}
