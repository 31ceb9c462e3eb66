using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Calibration;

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
        foreach (var (first, steps) in chunks)
        {
            if (first)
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

    public ReadOnlySpan<float> this[int row, int stretch] => this[row][Of(stretch)];

    public Range Of(int stretch) => starts[stretch]..starts[stretch + 1];
}
