using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Codes;

/// <summary>
/// Some of the channels, with a bit for each in the order of <see cref="Channel"/>. The default is none.
/// Commands and notices name one or two channels by a <see cref="FaultChannel"/>.
/// </summary>
internal readonly record struct ChannelSet(uint Bits)
{
    public static ChannelSet All => new(0b1111);

    /// <summary>Z13 and Z24, which alone are measured during readout.</summary>
    public static ChannelSet ZPair => new(0b1100);

    public bool IsEmpty => Bits == 0;

    /// <summary>The index of the lowest channel. The set must not be empty.</summary>
    public int First => BitOperations.TrailingZeroCount(Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChannelSet operator |(ChannelSet left, ChannelSet right) => new(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChannelSet operator &(ChannelSet left, ChannelSet right) => new(left.Bits & right.Bits);

    public static ChannelSet Of(int channel) => new(1u << channel);

    /// <summary>The two channels of a correlator: 0 for X12 and X34, 1 for Z13 and Z24.</summary>
    public static ChannelSet OfPair(int pair) => new(0b11u << (2 * pair));

    /// <summary>The inverse of <see cref="ToFaultChannel"/>.</summary>
    public static ChannelSet From(FaultChannel name)
    {
        for (uint bits = 0; bits <= All.Bits; bits++)
        {
            var channels = new ChannelSet(bits);
            if (channels.ToFaultChannel() == name)
            {
                return channels;
            }
        }

        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChannelSet Except(ChannelSet others) => new(Bits & ~others.Bits);

    /// <summary>The public name of one or two channels, and None for any other number.</summary>
    public FaultChannel ToFaultChannel() => Bits switch
    {
        0b0001 => FaultChannel.X12,
        0b0010 => FaultChannel.X34,
        0b0100 => FaultChannel.Z13,
        0b1000 => FaultChannel.Z24,
        0b0011 => FaultChannel.XPair,
        0b1100 => FaultChannel.ZPair,
        0b0101 => FaultChannel.X12AndZ13,
        0b1001 => FaultChannel.X12AndZ24,
        0b0110 => FaultChannel.X34AndZ13,
        0b1010 => FaultChannel.X34AndZ24,
        _ => FaultChannel.None,
    };
}
