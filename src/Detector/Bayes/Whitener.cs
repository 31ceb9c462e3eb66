using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Undoes band-limited noise: a step becomes (I[n] − Σ aₖ·I[n−k]) / (1 − Σ aₖ), so a steady signal stays.</summary>
/// <param name="weights">The aₖ of each channel.</param>
internal readonly struct Whitener<T>(IReadOnlyList<IReadOnlyList<double>> weights)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The whitened steps, from the start of the open window on.</summary>
    public readonly Signals Output = Signals.Allocate(4);

    private const int Window = Likelihoods.Window;

    // The room for earlier steps in front of the open window: a cache line, of which the taps reach the last four.
    private const int History = 16;
    private readonly Signals recent = Signals.Allocate(4);
    private readonly float[][] taps = [.. weights.Select(WhiteningFilter.Taps)];

    public void Reset()
    {
        for (int channel = 0; channel < 4; channel++)
        {
            recent[channel][..History].Clear();
        }
    }

    /// <summary>Whitens steps of one window into <see cref="Output"/>, from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int channel, ReadOnlySpan<float> steps, int start)
    {
        float[] own = taps[channel];
        if (own.Length == 1)
        {
            // Whole vectors, since the rows have room after their ends, and a call to copy costs more than a window does.
            for (int n = 0; n < steps.Length; n += T.Count)
            {
                T.Store(T.Load(ref MemoryMarshal.GetReference(steps), n), ref Output.Row(channel), start + n);
            }

            return;
        }

        int place = History + (start % Window);
        steps.CopyTo(recent[channel][place..]);
        for (int n = 0; n < steps.Length; n += T.Count)
        {
            T sum = default;
            for (int lag = 0; lag < own.Length; lag++)
            {
                sum = T.Fma(T.All(own[lag]), T.Load(ref recent.Row(channel), place + n - lag), sum);
            }

            T.Store(sum, ref Output.Row(channel), start + n);
        }
    }

    /// <summary>Keeps the last four steps of a full window for the first of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CloseWindow()
    {
        for (int channel = 0; channel < 4; channel++)
        {
            ref float row = ref recent.Row(channel);
            Vector128.LoadUnsafe(ref row, History + Window - 4).StoreUnsafe(ref row, History - 4);
        }
    }

    /// <summary>Moves the steps of the open window, which end at <paramref name="end"/>, to the start of the output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveToFront(int end, int count)
    {
        for (int channel = 0; channel < 4 && end > Window && count > 0; channel++)
        {
            Output[channel][(end - count)..end].CopyTo(Output[channel]);
        }
    }

    /// <summary>Of each channel's output, over the window that begins at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> SumsOfSquares(int start) =>
        ChannelFold.Across<T, FoldSum>(Squares(0, start), Squares(1, start), Squares(2, start), Squares(3, start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Squares(int channel, int start)
    {
        T sum = default;
        for (int n = 0; n < Window; n += T.Count)
        {
            var value = T.Load(ref Output.Row(channel), start + n);
            sum = T.Fma(value, value, sum);
        }

        return sum;
    }
}
