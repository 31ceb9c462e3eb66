using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>The parts of a recording that are in the code space.</summary>
/// <param name="Clean">Those parts.</param>
/// <param name="Errors">How often it was left.</param>
/// <param name="UpsideDown">The pairs whose relative sign was taken the wrong way round.</param>
internal sealed record CodeSpace(Stretch[] Clean, int Errors, int[] UpsideDown)
{
    /// <summary>In units of 1/γ: long enough for slices to be nearly independent.</summary>
    public const double SliceDecays = 8;

    // The time of an error is uncertain by about a slice.
    private const int Margin = 2;

    public static CodeSpace Find(
        StretchReader reader, InputSettings input, MeasurementSettings measurement, Stretch[] storage, double decayPerTick)
    {
        double tauC = CorrelatorTheory.BestTauC(measurement);
        int sliceTicks = (int)Math.Max(8, SliceDecays / decayPerTick);
        var products = reader.Products(input, storage, CorrelatorForm.Symmetric, tauC, sliceTicks);
        if (products.Count == 0)
        {
            return new CodeSpace(storage, 0, []);
        }

        FlipChain[] chains = [.. Enumerable.Range(0, 2)
            .Select(pair => new FlipChain(products, pair, 0.7 * CorrelatorTheory.Mean(measurement, pair, tauC)))];
        List<Stretch> clean = [];
        int errors = 0;
        foreach (var (index, stretch) in storage.Index())
        {
            var (first, count) = products.Of(index).GetOffsetAndLength(products.Count);
            bool IsClean(int slice) => !chains[0].IsFlipped(first + slice) && !chains[1].IsFlipped(first + slice);
            for (int start = 0, end; start < count; start = end + 1)
            {
                for (end = start; end < count && IsClean(end);)
                {
                    end++;
                }

                errors += end < count && (end > start || start == 0) ? 1 : 0;
                long from = start == 0 ? stretch.First : stretch.First + ((long)(start + Margin) * sliceTicks);
                long to = end == count ? stretch.End : stretch.First + ((long)(end - Margin) * sliceTicks);
                if (to > from)
                {
                    clean.Add(new Stretch(stretch.Shot, from, to));
                }
            }
        }

        return new CodeSpace([.. clean], errors, [.. Enumerable.Range(0, 2).Where(pair => chains[pair].IsUpsideDown)]);
    }
}
