using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Turns down a channel that is louder than its τm allows, since too high a gain would multiply the false alarms. A quiet one is
/// not turned up: band-limited noise looks quiet, and is not.
/// </summary>
internal struct GainControl(BayesDesign design)
{
    private const int Window = Likelihoods.Window;

    // The configured level counts as half a window of data, and the measured one is an average of at most this many.
    private const float PriorWindows = 0.5f;
    private const float MemoryWindows = 128;

    // A window counts with at most this many times the expected power, so that a burst does not lower the gain for long.
    private const float MostPower = 4;
    private readonly Vector128<float> nominalScale = PerLane(channel => design.StepPeriod / design.Measurement.TauM[channel] / 4);
    private readonly Vector128<float> perExpectedSum = PerLane(channel => 1 / (Window * design.MeanSquare[channel]));

    // Each channel's mean power, over the expected.
    private Vector128<float> power;
    private float windows;

    /// <summary>What turns a step into a quarter of its log likelihood: dt/4τm, or less for a loud channel.</summary>
    public Vector128<float> Scale { get; private set; }

    public void Reset()
    {
        Scale = nominalScale;
        power = Vector128<float>.One;
        windows = PriorWindows;
    }

    /// <summary>Takes each channel's sum of squares over a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector128<float> sumsOfSquares)
    {
        windows = Math.Min(windows + 1, MemoryWindows);
        power += (Vector128.Min(perExpectedSum * sumsOfSquares, Vector128.Create(MostPower)) - power) * (1 / windows);

        // An excess within two standard errors is mostly chance, and acting on it would leave a right gain too low on average.
        var excess = Vector128.Max(power - Vector128<float>.One, Vector128<float>.Zero);
        var significance = excess * excess * (Window * windows / 8);
        significance *= significance;
        var whole = significance + Vector128<float>.One;
        Scale = nominalScale * Vector128.Sqrt(whole / (whole + (excess * significance)));
    }
}
