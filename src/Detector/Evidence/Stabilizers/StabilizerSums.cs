using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Sums over the segments of a shot, or of a stretch of one. Each vector has a lane for each stabilizer.</summary>
/// <remarks>No segment is multiplied by the one just before, with which a narrow amplifier correlates its noise.</remarks>
internal struct StabilizerSums
{
    public int Segments, StartSegments;

    /// <summary>Of the stabilizer: over the start, squared, times itself two segments back, and times its past.</summary>
    public Vector128<float> Start, Squares, Lagged, Followed;

    /// <summary>Of each channel, and of its squared changes.</summary>
    public PerFactor<Vector128<float>> Means, Changes;

    /// <summary>Of the product of two channels' changes.</summary>
    public Vector128<float> Shared;

    /// <summary>Sums the stabilizers of the next segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector128<float> value, Vector128<float> kept, ref StabilizerPast past)
    {
        Segments++;
        Squares = Vector128.MultiplyAddEstimate(value, value, Squares);
        Lagged = Vector128.MultiplyAddEstimate(value, past.BeforeLast, Lagged);
        Followed = Vector128.MultiplyAddEstimate(value, past.Smoothed, Followed);
        past.Smoothed = Vector128.MultiplyAddEstimate(past.Smoothed, kept, past.Last);
        past.BeforeLast = past.Last;
        past.Last = value;
    }

    /// <summary>Sums one factor of the next segment, and returns its change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> AddFactor(int factor, Vector128<float> mean, ref StabilizerPast past)
    {
        var change = mean - past.Means[factor];
        past.Means[factor] = mean;
        Means[factor] += mean;
        Changes[factor] = Vector128.MultiplyAddEstimate(change, change, Changes[factor]);
        return change;
    }
}

/// <summary>What <see cref="StabilizerSums"/> needs of the earlier segments of a shot.</summary>
internal struct StabilizerPast
{
    public Vector128<float> Last, BeforeLast;

    /// <summary>The sum of those up to <see cref="BeforeLast"/>, with falling weights.</summary>
    public Vector128<float> Smoothed;

    public PerFactor<Vector128<float>> Means;
}
