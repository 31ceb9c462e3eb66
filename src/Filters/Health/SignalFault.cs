namespace SyndromeMonitor.Filters;

internal enum SignalFaultKind
{
    None,
    NotFinite,
    OutOfRange,
    Dead,
    ExcessNoise,
    Clipping,
    Offset,
    CommonPickup,
    ByteSwapped,
}

/// <summary>What is wrong with a signal.</summary>
/// <param name="Kind">The fault.</param>
/// <param name="Channel">The channel, or the first of the pair.</param>
/// <param name="OnPair">Whether it is on both channels of the pair.</param>
internal readonly record struct SignalFault(SignalFaultKind Kind, int Channel, bool OnPair = false)
{
    public bool Found => Kind != SignalFaultKind.None;
}

/// <summary>A channel over the latest health window, in normalised units.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Noise">The standard deviation of a sample.</param>
/// <param name="Clipped">The fraction of samples on a rail.</param>
internal readonly record struct ChannelLevel(float Mean, float Noise, float Clipped);
