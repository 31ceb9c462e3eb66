using System.Numerics;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>The Allan variance of four channels, at averaging times of 1, 2, 4, … slices.</summary>
internal sealed class AllanVariance(int octaves)
{
    private readonly Vector128<float>[] unpaired = new Vector128<float>[octaves];
    private readonly Octave[] ofShot = new Octave[octaves];
    private readonly Octave[] total = new Octave[octaves];
    private uint slices;

    public void Clear() => Array.Clear(total);

    public void BeginShot()
    {
        Array.Clear(ofShot);
        slices = 0;
    }

    // As in binary counting: each octave holds one mean until its neighbour comes, and then carries the mean of both upward.
    public void Add(Vector128<float> mean)
    {
        int carries = Math.Min(unpaired.Length, BitOperations.TrailingZeroCount(~slices++));
        for (int octave = 0; octave < carries; octave++)
        {
            var difference = mean - unpaired[octave];
            ofShot[octave] += new Octave(difference * difference, 1);
            mean -= difference / 2;
        }

        if (carries < unpaired.Length)
        {
            unpaired[carries] = mean;
        }
    }

    /// <summary>Counts the shot. One that is not ended is left out.</summary>
    public void EndShot()
    {
        for (int octave = 0; octave < total.Length; octave++)
        {
            total[octave] += ofShot[octave];
        }
    }

    /// <summary>The noise density in slices, at the longest averaging time with so many differences, and their number.</summary>
    public (Vector128<float> Density, long Count) Longest(int fewestDifferences)
    {
        int octave = total.Length - 1;
        while (octave > 0 && total[octave].Count < fewestDifferences)
        {
            octave--;
        }

        var (squares, count) = total[octave];
        return (squares * (float)((1 << octave) / (2.0 * count)), count);
    }

    private readonly record struct Octave(Vector128<float> Squares, long Count)
    {
        public static Octave operator +(Octave a, Octave b) => new(a.Squares + b.Squares, a.Count + b.Count);
    }
}
