using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>
/// The kernels take four channels at once, so a code's channels are split into groups of four. Spare rows in the last group
/// hold zeros, and count for nothing.
/// </summary>
internal static class ChannelGroups
{
    public const int Size = 4;

    public static int CountFor(int channels) => (channels + Size - 1) / Size;

    /// <summary>Those of the channels that are in a group, counted from its first.</summary>
    public static ChannelSet Within(this ChannelSet channels, int group) =>
        new ChannelSet(channels.Bits >> (group * Size)) & ChannelSet.FirstFew(Size);

    /// <summary>The reverse of <see cref="Within"/>.</summary>
    public static ChannelSet OutOf(this ChannelSet channels, int group) => new(channels.Bits << (group * Size));

    /// <summary>The moments of no ticks.</summary>
    public static PerGroup<Moments> NoMoments()
    {
        PerGroup<Moments> moments = default;
        ((Span<Moments>)moments).Fill(new Moments());
        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(this ref PerGroup<Moments> moments, Signals signals, int channels, VectorWidth resolved)
    {
        for (int group = 0; group * Size < channels; group++)
        {
            moments[group].Add(signals.Group(group), resolved);
        }
    }
}

/// <summary>A value for each group of four channels, held in place. There is room for all that a set of channels has.</summary>
[InlineArray(8)]
internal struct PerGroup<T>
{
    private T first;
}
