using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Rows of averages over slices of time, stretch after stretch: a summary of the recording that is small enough to keep.
/// </summary>
internal sealed class Slices
{
    private readonly List<float>[] values;
    private readonly List<int> starts = [];

    public Slices(IEnumerable<(bool Starts, Signals Steps)> chunks, int rows = 4, double scale = 1)
    {
        values = [.. Enumerable.Range(0, rows).Select(_ => new List<float>())];
        foreach (var (startsStretch, steps) in chunks)
        {
            if (startsStretch)
            {
                starts.Add(Count);
            }

            for (int row = 0; row < rows; row++)
            {
                foreach (float value in steps[row])
                {
                    values[row].Add((float)(value * scale));
                }
            }
        }

        starts.Add(Count);
    }

    public int Count => values[0].Count;

    public int Stretches => starts.Count - 1;

    public ReadOnlySpan<float> this[int row] => CollectionsMarshal.AsSpan(values[row]);

    public ReadOnlySpan<float> this[int row, int stretch] => this[row][starts[stretch]..starts[stretch + 1]];

    /// <summary>The mean of each pair's instantaneous correlator, in rows 0 and 1, over each slice of so many steps.</summary>
    /// <param name="chunks">The signals.</param>
    /// <param name="form">How they are multiplied.</param>
    /// <param name="tauCSteps">τc, in steps.</param>
    /// <param name="sliceSteps">The length of a slice.</param>
    public static Slices OfProducts(
        IEnumerable<(bool Starts, Signals Steps)> chunks, CorrelatorForm form, double tauCSteps, int sliceSteps)
    {
        var multiplier = PairProduct.Create(form, Math.Exp(-1 / tauCSteps), VectorWidth.Auto);
        var products = Signals.Allocate(4);
        var boxcar = new Boxcar(sliceSteps);
        return new Slices(chunks.Select(Multiply), rows: 2, multiplier.Scale);

        (bool, Signals) Multiply((bool Starts, Signals Steps) chunk)
        {
            if (chunk.Starts)
            {
                multiplier.Reset();
                boxcar.Reset();
            }

            multiplier.Multiply(chunk.Steps, products.Slice(0, chunk.Steps.Length));
            return (chunk.Starts, boxcar.Decimate(products.Slice(0, chunk.Steps.Length)));
        }
    }
}
