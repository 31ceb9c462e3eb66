using System.Numerics;

namespace SyndromeMonitor.Filters;

/// <summary>What is wrong with the signals.</summary>
/// <param name="Kind">The fault.</param>
/// <param name="Channels">A bit for each of the one or two channels that have it. 0 where it is on no channel in particular.</param>
internal readonly record struct SignalFault(FaultCause Kind, uint Channels = 0)
{
    public bool Found => Kind != FaultCause.None;

    public static SignalFault On(FaultCause kind, int channel) => new(kind, 1u << channel);

    /// <summary>On the first of the channels whose bits are set.</summary>
    public static SignalFault OnFirst(FaultCause kind, uint channels) => On(kind, BitOperations.TrailingZeroCount(channels));

    public static SignalFault OnPair(FaultCause kind, int pair) => new(kind, 0b11u << (2 * pair));
}

/// <summary>A channel over the latest health window, in normalised units.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Noise">The standard deviation of a sample.</param>
/// <param name="Clipped">The fraction of samples on a rail.</param>
internal readonly record struct ChannelLevel(float Mean, float Noise, float Clipped);
