using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>Decimates: averages each run of a fixed number of ticks into one step of the detector.</summary>
internal sealed class Boxcar
{
    // A longer run fills vectors by itself. Shorter ones are summed several at once, one in each lane.
    private const int LongestShortRun = 8;
    private readonly Signals steps;

    // For the rows after the first four.
    private readonly Boxcar? next;
    private readonly VectorWidth width = VectorWidth.Auto.Resolve();
    private readonly int factor;
    private readonly float scale;
    private Lanes512 firstTicks;
    private Vector128<float> partial;
    private int held;

    public Boxcar(int factor, int rows = 4)
        : this(factor, rows, Signals.Allocate(rows))
    {
    }

    private Boxcar(int factor, int rows, Signals steps)
    {
        this.steps = steps;
        next = rows > ChannelGroups.Size ? new Boxcar(factor, rows - ChannelGroups.Size, steps.Group(1)) : null;
        this.factor = factor;
        scale = 1f / factor;
        firstTicks = Lanes512.Indices([.. Enumerable.Range(0, Lanes512.Count).Select(step => step * (factor % 16) % 16)]);
    }

    public void Reset()
    {
        partial = default;
        held = 0;
        next?.Reset();
    }

    /// <summary>The steps that these ticks complete. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Signals Decimate(Signals ticks)
    {
        next?.Decimate(ticks.Group(1));
        int done = 0;
        int count = 0;
        if (factor <= LongestShortRun && width is VectorWidth.Bits256 or VectorWidth.Bits512)
        {
            done = held == 0 ? 0 : Math.Min(factor - held, ticks.Length);
            count = AddRuns(ticks.Slice(0, done), 0);
            int whole = (ticks.Length - done) / factor;
            if (width == VectorWidth.Bits512)
            {
                AddShortRuns<Lanes512>(ticks.Slice(done, whole * factor), count);
            }
            else
            {
                AddShortRuns<Lanes256>(ticks.Slice(done, whole * factor), count);
            }

            done += whole * factor;
            count += whole;
        }

        return steps.Slice(0, AddRuns(ticks.Slice(done, ticks.Length - done), count));
    }

    // Every lane sums the run that begins there, and those that begin a step are kept.
    // The rows have room for what is read past them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddShortRuns<T>(Signals ticks, nint count)
        where T : unmanaged, ILanes<T>
    {
        const int Row = Signals.Stride;
        T order = Unsafe.As<Lanes512, T>(ref firstTicks);
        T share = T.All(scale);
        nint length = factor;
        nint atOnce = (T.Count + length - 1) / length;
        ref float rows = ref ticks.Row(0);
        ref float output = ref steps.Row(0);
        for (nint start = 0; start < ticks.Length; start += atOnce * length, count += atOnce)
        {
            T a = default;
            T b = default;
            T c = default;
            T d = default;
            for (nint n = start; n < start + length; n++)
            {
                a += T.Load(ref rows, n);
                b += T.Load(ref rows, n + Row);
                c += T.Load(ref rows, n + (2 * Row));
                d += T.Load(ref rows, n + (3 * Row));
            }

            T.Store(T.Permute(a, order) * share, ref output, count);
            T.Store(T.Permute(b, order) * share, ref output, count + Row);
            T.Store(T.Permute(c, order) * share, ref output, count + (2 * Row));
            T.Store(T.Permute(d, order) * share, ref output, count + (3 * Row));
        }
    }

    /// <summary>Goes on with the open step, and returns the count of steps after these ticks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddRuns(Signals ticks, int count)
    {
        ref float rowA = ref ticks.Row(0);
        ref float rowB = ref ticks.Row(1);
        ref float rowC = ref ticks.Row(2);
        ref float rowD = ref ticks.Row(3);
        var sum = partial;
        for (int n = 0; n < ticks.Length;)
        {
            int end = Math.Min(ticks.Length, n + factor - held);
            held += end - n;
            if (factor > LongestShortRun && end - n >= 4)
            {
                Lanes128 a = default;
                Lanes128 b = default;
                Lanes128 c = default;
                Lanes128 d = default;
                for (; n + 4 <= end; n += 4)
                {
                    a += Lanes128.Load(ref rowA, n);
                    b += Lanes128.Load(ref rowB, n);
                    c += Lanes128.Load(ref rowC, n);
                    d += Lanes128.Load(ref rowD, n);
                }

                sum += ChannelFold.Across<Lanes128, FoldSum>(a, b, c, d);
            }

            for (; n < end; n++)
            {
                sum += Vector128.Create(
                    Unsafe.Add(ref rowA, n), Unsafe.Add(ref rowB, n), Unsafe.Add(ref rowC, n), Unsafe.Add(ref rowD, n));
            }

            if (held == factor)
            {
                Keep(sum * scale, count++);
                sum = default;
                held = 0;
            }
        }

        partial = sum;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(Vector128<float> step, int index)
    {
        ref float place = ref steps.Slice(index, 1).Row(0);
        place = step[0];
        Unsafe.Add(ref place, Signals.Stride) = step[1];
        Unsafe.Add(ref place, 2 * Signals.Stride) = step[2];
        Unsafe.Add(ref place, 3 * Signals.Stride) = step[3];
    }
}
