namespace SyndromeMonitor.Filters;

/// <summary>What is wrong with the signals.</summary>
/// <param name="Cause">The fault.</param>
/// <param name="Channels">The one or two channels that have it. Empty where it is on none in particular.</param>
internal readonly record struct SignalFault(FaultCause Cause, ChannelSet Channels = default)
{
    public bool Found => Cause != FaultCause.None;

    public static SignalFault On(FaultCause cause, int channel) => new(cause, ChannelSet.Of(channel));

    public static SignalFault OnPair(FaultCause cause, int pair) => new(cause, ChannelSet.OfPair(pair));
}
