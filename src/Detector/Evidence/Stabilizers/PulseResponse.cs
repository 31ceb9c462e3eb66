using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Scores whether a pulse on an outer qubit flips the right parity, or with exchanged cables the other.</summary>
/// <remarks>
/// The stabilizers come with the pulses' signs taken off, so each should go on as it was. A correction that was false or misnamed
/// surprises one of them, and only exchanged cables surprise both.
/// </remarks>
internal sealed class PulseResponse(SegmentModel model, double settlingTime)
{
    private const int ScoredSegments = 2;
    private readonly int settlingSegments = (int)Math.Clamp(Math.Ceiling(settlingTime / model.Period), 1, 1 << 24);
    private readonly Vector128<float> weight = Vector128.Create(1f, 1, 0, 0) / model.ProductNoise;
    private Vector128<float> signsBefore;
    private Score score;
    private int segmentsLeft;

    public void Reset()
    {
        score = default;
        segmentsLeft = 0;
    }

    /// <param name="flipped">A bit for each stabilizer that the pulse flips.</param>
    /// <param name="before">Has the signs that they had until then.</param>
    public void Begin(int flipped, Vector128<float> before)
    {
        signsBefore = Vector128.CopySign(Vector128<float>.One, before);
        segmentsLeft = BitOperations.IsPow2(flipped) ? settlingSegments + ScoredSegments : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector128<float> segment)
    {
        if (segmentsLeft > 0 && --segmentsLeft < ScoredSegments)
        {
            score += new Score(Vector128.Dot(segment * signsBefore, weight), Vector128.Sum(weight));
        }
    }

    /// <summary>The score since the last call.</summary>
    public Score Take()
    {
        var taken = score;
        score = default;
        return taken;
    }
}
