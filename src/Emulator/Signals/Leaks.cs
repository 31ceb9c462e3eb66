using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Emulator;

/// <summary>Crosstalk, the one defect that joins the groups of channels.</summary>
/// <param name="matrix">For each channel, how much of each signal it receives.</param>
/// <param name="groups">The signals.</param>
internal sealed class Leaks(IReadOnlyList<PerChannel> matrix, ChannelGroup[] groups)
{
    // For each group that receives, and each channel that it receives from.
    private readonly Vector128<float>[][] weights =
    [
        .. groups.Select(group => Enumerable.Range(0, ChannelGroup.Width * groups.Length)
            .Select(source => group.Vector(channel => source < matrix.Count ? matrix[channel][source] : 0)).ToArray()),
    ];

    private readonly Vector128<float>[][] mixed = [.. groups.Select(_ => new Vector128<float>[ChannelGroup.MaxTicks])];

    public void Mix(int ticks)
    {
        for (int to = 0; to < groups.Length; to++)
        {
            var sums = mixed[to].AsSpan(0, ticks);
            sums.Clear();
            for (int from = 0; from < groups.Length; from++)
            {
                Add(groups[from].Signals, weights[to].AsSpan(ChannelGroup.Width * from), sums);
            }
        }

        for (int to = 0; to < groups.Length; to++)
        {
            mixed[to].AsSpan(0, ticks).CopyTo(groups[to].Signals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(
        ReadOnlySpan<Vector128<float>> signals, ReadOnlySpan<Vector128<float>> of, Span<Vector128<float>> sums)
    {
        for (int tick = 0; tick < sums.Length; tick++)
        {
            var signal = signals[tick];
            sums[tick] += (of[0] * signal[0]) + (of[1] * signal[1]) + (of[2] * signal[2]) + (of[3] * signal[3]);
        }
    }
}
