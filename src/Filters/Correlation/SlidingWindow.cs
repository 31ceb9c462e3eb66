using System.Numerics;

namespace SyndromeMonitor.Filters;

/// <summary>The memory of the rectangular kernel for one pair: turns c[n] into c[n] − c[n − length].</summary>
internal sealed class SlidingWindow(int length)
{
    private readonly float[] ring = new float[length];
    private int position;
    private bool full;
    private float initial;

    /// <summary>The sum of the values in the window.</summary>
    public double Sum
    {
        get
        {
            double sum = full ? 0 : (double)initial * (length - position);
            foreach (float value in ring.AsSpan(0, full ? length : position))
            {
                sum += value;
            }

            return sum;
        }
    }

    /// <summary>Fills the window with one value, at no cost however long it is.</summary>
    public void Fill(float value)
    {
        initial = value;
        position = 0;
        full = false;
    }

    public void Slide(ReadOnlySpan<float> entering, Span<float> differences)
    {
        while (!entering.IsEmpty)
        {
            var leaving = ring.AsSpan(position, Math.Min(entering.Length, length - position));
            if (!full)
            {
                leaving.Fill(initial);
            }

            Subtract(entering, leaving, differences);
            entering[..leaving.Length].CopyTo(leaving);
            entering = entering[leaving.Length..];
            differences = differences[leaving.Length..];
            position += leaving.Length;
            if (position == length)
            {
                position = 0;
                full = true;
            }
        }
    }

    private static void Subtract(ReadOnlySpan<float> entering, ReadOnlySpan<float> leaving, Span<float> differences)
    {
        int n = 0;
        for (; n + Vector<float>.Count <= leaving.Length; n += Vector<float>.Count)
        {
            (new Vector<float>(entering[n..]) - new Vector<float>(leaving[n..])).CopyTo(differences[n..]);
        }

        for (; n < leaving.Length; n++)
        {
            differences[n] = entering[n] - leaving[n];
        }
    }
}
