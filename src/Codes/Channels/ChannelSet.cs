using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Codes;

/// <summary>Some channels, with a bit for each in the order of <see cref="Code.Channels"/>. The default is none.</summary>
internal readonly record struct ChannelSet(uint Bits)
{
    /// <summary>Those of the four-qubit code.</summary>
    public static ChannelSet All => new(0b1111);

    /// <summary>Z13 and Z24 of the four-qubit code.</summary>
    public static ChannelSet ZPair => new(0b1100);

    public bool IsEmpty => Bits == 0;

    public int Count => BitOperations.PopCount(Bits);

    /// <summary>The index of the lowest channel. The set must not be empty.</summary>
    public int First => BitOperations.TrailingZeroCount(Bits);

    /// <summary>The indices, lowest first.</summary>
    public int[] Members => [.. Enumerable.Range(0, 32).Where(Contains)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChannelSet operator |(ChannelSet left, ChannelSet right) => new(left.Bits | right.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChannelSet operator &(ChannelSet left, ChannelSet right) => new(left.Bits & right.Bits);

    public static ChannelSet Of(int channel) => new(1u << channel);

    public static ChannelSet FirstFew(int count) => new((1u << count) - 1);

    /// <summary>The two channels of a four-qubit correlator: 0 for X12 and X34, 1 for Z13 and Z24.</summary>
    public static ChannelSet OfPair(int pair) => new(0b11u << (2 * pair));

    public bool Contains(int channel) => ((Bits >> channel) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChannelSet Except(ChannelSet others) => new(Bits & ~others.Bits);
}
