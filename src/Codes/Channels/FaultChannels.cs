namespace SyndromeMonitor.Codes;

/// <summary>Between a code's channels and the names that commands and notices give them.</summary>
internal static class FaultChannels
{
    /// <summary>The channels that each <see cref="FaultChannel"/> stands for, in the order of its values.</summary>
    public static readonly string[] Words =
    [
        "", "X12", "X34", "Z13", "Z24", "X12,X34", "Z13,Z24", "X12,Z13", "X12,Z24", "X34,Z13", "X34,Z24",
        "Z12", "Z23", "Z12,Z23",
        "Z14", "Z25", "Z36", "Z47", "Z58", "Z69", "X45", "X78", "X23", "X56", "X89",
        "Z14,Z25,Z36", "Z47,Z58,Z69", "X12,X45,X78", "X23,X56,X89",
    ];

    /// <summary>None where these channels have no name together. It allocates nothing.</summary>
    public static FaultChannel NameOf(this Code code, ChannelSet channels)
    {
        for (int name = 1; name < Words.Length && !channels.IsEmpty; name++)
        {
            if (code.ChannelsOf((FaultChannel)name) == channels)
            {
                return (FaultChannel)name;
            }
        }

        return FaultChannel.None;
    }

    /// <summary>Empty unless the code has all the channels of that name.</summary>
    public static ChannelSet ChannelsOf(this Code code, FaultChannel name)
    {
        string word = Words[(int)name];
        ChannelSet channels = default;
        for (int channel = 0; channel < code.ChannelCount; channel++)
        {
            channels |= word.Contains(code.Channels[channel], StringComparison.Ordinal) ? ChannelSet.Of(channel) : default;
        }

        return channels.Count == word.AsSpan().Count(',') + 1 ? channels : default;
    }
}
