using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Finds a slow signal on a correcting code's channels, strong enough to pass for errors or to hide them.</summary>
/// <remarks>It keeps the running mean product of each channel's neighbouring segments, which no state takes above 1.</remarks>
internal sealed class PickupMeter
{
    // What a segment adds to the running mean, which so covers about one health window.
    private const float Gain = 1 / 16f;

    // A gain that is a third too low lifts the product by less than this.
    private const float HarmlessLift = 1.5f;
    private readonly SegmentModel model;
    private readonly PerFactor<Vector128<float>> limits;
    private PerFactor<Vector128<float>> means;

    public PickupMeter(SegmentModel model, HealthSettings health)
    {
        this.model = model;
        float sigmas = health.Enabled && health.MaxCorrelation > 0 ? (float)health.MaxCorrelation : float.PositiveInfinity;
        for (int factor = 0; factor < model.Factors; factor++)
        {
            // A parity stands at ±1. A gauge channel's signal is counted in its noise.
            var noise = model.MeanNoise[factor];
            var variance = noise * (noise + Vector128.Create(model.Factors == 1 ? 4f : 0));
            var spread = Vector128.Sqrt(variance * (Gain / (2 - Gain)));
            limits[factor] = Vector128<float>.One + Vector128.Max(spread * sigmas, Vector128.Create(HarmlessLift));
        }
    }

    public void Reset() => means = default;

    /// <summary>Takes a segment of one factor, and the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int factor, Vector128<float> segment, Vector128<float> before) =>
        means[factor] = Vector128.MultiplyAddEstimate(means[factor], Vector128.Create(1 - Gain), segment * before * Gain);

    public SignalFault Check()
    {
        for (int factor = 0; factor < model.Factors; factor++)
        {
            var lanes = new ChannelSet(Vector128.GreaterThan(means[factor], limits[factor]).ExtractMostSignificantBits());
            if (!lanes.IsEmpty)
            {
                return SignalFault.On(FaultCause.CommonPickup, model.Channel(lanes.First, factor));
            }
        }

        return default;
    }
}
