using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Steps for one Fourier transform. The rows are valid until the next segment.</summary>
/// <param name="Rows">Four for each stream.</param>
/// <param name="Stretch">Which stretch they are from, counted from 0.</param>
/// <param name="First">The first step, counted in that stretch.</param>
internal readonly record struct Segment(float[][] Rows, int Stretch, long First)
{
    /// <summary>Segments that overlap by half, and never span two stretches.</summary>
    /// <param name="length">The steps in each.</param>
    /// <param name="streams">One or two, which are cut into chunks alike.</param>
    public static IEnumerable<Segment> Cut(int length, params IEnumerable<(bool Starts, Signals Steps)>[] streams)
    {
        float[][] rows = [.. Enumerable.Range(0, 4 * streams.Length).Select(_ => new float[length])];
        var chunks = streams.Length == 1 ? streams[0].Select(chunk => (chunk, chunk)) : streams[0].Zip(streams[1]);
        var segment = new Segment(rows, -1, 0);
        int filled = 0;
        foreach (var (one, other) in chunks)
        {
            if (one.Starts)
            {
                segment = new Segment(rows, segment.Stretch + 1, 0);
                filled = 0;
            }

            for (int start = 0, count; start < one.Steps.Length; start += count)
            {
                count = Math.Min(one.Steps.Length - start, length - filled);
                for (int row = 0; row < rows.Length; row++)
                {
                    (row < 4 ? one : other).Steps[row % 4].Slice(start, count).CopyTo(rows[row].AsSpan(filled));
                }

                filled += count;
                if (filled == length)
                {
                    yield return segment;
                    filled = length / 2;
                    segment = segment with { First = segment.First + filled };
                    Array.ForEach(rows, row => Array.Copy(row, length / 2, row, 0, length / 2));
                }
            }
        }
    }
}
