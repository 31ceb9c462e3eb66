using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>C12 and C34 of four normalised signals. It keeps its state from call to call, and allocates only when made.</summary>
public sealed class Correlator
{
    // Rounding makes a running sum wander, so that of the rectangular kernel is taken afresh this often.
    private const long TicksBetweenFreshSums = 1L << 26;
    private readonly PerPair mean;
    private readonly PairProduct inner;
    private readonly OuterAverage outer;
    private readonly FastPath? fastPath;
    private readonly SlidingWindow[] windows = [];
    private readonly Signals products = Signals.Allocate(2);
    private readonly Signals differences = Signals.Allocate(2);
    private readonly Signals staging = Signals.Allocate(4);
    private readonly Signals values = Signals.Allocate(2);
    private readonly double scale;
    private int loaded, taken;
    private long ticksSinceFreshSum;

    /// <summary>Makes both correlators, at the start of a shot.</summary>
    /// <exception cref="ArgumentException">A time is not positive, or the window is too long.</exception>
    public Correlator(CorrelatorShape shape, VectorWidth width = VectorWidth.Auto)
    {
        if (!(shape.Period > 0 && shape.TauC > 0 && shape.Integration > 0))
        {
            throw new ArgumentException($"The correlator's times must be positive: {shape}.");
        }

        mean = shape.Mean;
        inner = PairProduct.Create(shape.Form, Math.Exp(-shape.Period / shape.TauC), width);
        double leak = 1 - Math.Exp(-shape.Period / shape.Integration);
        scale = inner.Scale * leak;
        if (shape.Kernel == CorrelatorKernel.Rectangular)
        {
            double length = Math.Max(1, Math.Round(shape.Integration / shape.Period));
            if (length > CorrelatorShape.MaxWindow)
            {
                throw new ArgumentException(
                    $"The rectangular window would hold {length:G4} samples, and the limit is {CorrelatorShape.MaxWindow}. " +
                    "Decimate the input, or take the exponential kernel.");
            }

            windows = [new((int)length), new((int)length)];
            leak = 0;
            scale = inner.Scale / length;
        }

        outer = OuterAverage.Create(leak, width);
        fastPath = windows.Length == 0 ? FastPath.Create(inner, outer, width) : null;
        Floor = double.NegativeInfinity;
        Reset();
    }

    /// <summary>The latest C12 and C34.</summary>
    public PerPair Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(outer.C12.Value * outer.C12.Sign, outer.C34.Value * outer.C34.Sign);
    }

    /// <summary><see cref="Advance"/> stops where a value, negated if its pair is followed as flipped, is below this.</summary>
    internal PerPair Floor
    {
        set
        {
            outer.C12.Floor = value.C12;
            outer.C34.Floor = value.C34;
        }
    }

    /// <summary>Whether <see cref="Advance"/> fills <see cref="Waveform"/>.</summary>
    internal bool KeepsWaveform { get; set; }

    /// <summary>C12 and C34 of the loaded ticks that have been taken.</summary>
    internal Signals Waveform => values.Slice(0, taken);

    /// <summary>How many of the loaded ticks have been taken.</summary>
    internal int Taken => taken;

    internal bool Crossed12 => outer.C12.Crossed;

    internal bool Crossed34 => outer.C34.Crossed;

    private bool NoPairIsFlipped
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => outer.C12.Sign + outer.C34.Sign == 2;
    }

    /// <summary>Starts a new shot.</summary>
    public void Reset()
    {
        inner.Reset();
        loaded = 0;
        taken = 0;
        ticksSinceFreshSum = 0;
        Restart(0, flipped: false);
        Restart(1, flipped: false);
    }

    /// <summary>Takes the next ticks of the four signals, and writes C12 and C34 for each. All spans have one length.</summary>
    public void Push(
        ReadOnlySpan<float> x12, ReadOnlySpan<float> x34, ReadOnlySpan<float> z13, ReadOnlySpan<float> z24,
        Span<float> c12, Span<float> c34)
    {
        int length = x12.Length;
        if (x34.Length != length || z13.Length != length || z24.Length != length || c12.Length != length || c34.Length != length)
        {
            throw new ArgumentException("The four signals and the two outputs must have the same length.");
        }

        KeepsWaveform = true;
        for (int start = 0; start < length; start += Signals.MaxChunk)
        {
            var chunk = staging.Slice(0, Math.Min(Signals.MaxChunk, length - start));
            x12.Slice(start, chunk.Length).CopyTo(chunk[0]);
            x34.Slice(start, chunk.Length).CopyTo(chunk[1]);
            z13.Slice(start, chunk.Length).CopyTo(chunk[2]);
            z24.Slice(start, chunk.Length).CopyTo(chunk[3]);
            Load(chunk);
            Advance();
            Waveform[0].CopyTo(c12[start..]);
            Waveform[1].CopyTo(c34[start..]);
        }
    }

    /// <summary>Loads the next chunk, once the one before is wholly taken. The fast path may take some of it at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Load(Signals signals)
    {
        loaded = signals.Length;
        taken = fastPath is not null && !KeepsWaveform && NoPairIsFlipped ? fastPath.Advance(signals) : 0;
        if (taken < loaded)
        {
            inner.Multiply(signals.Slice(taken, loaded - taken), products.Slice(taken, loaded - taken));
        }

        if (windows.Length > 0)
        {
            LoadWindows();
        }
    }

    /// <summary>Takes loaded ticks. True if it stopped just after one on which a correlator is below its floor.</summary>
    internal bool Advance() => taken < loaded && AdvanceTickByTick();

    private bool AdvanceTickByTick()
    {
        int left = loaded - taken;
        var input = windows.Length > 0 ? differences : products;
        taken += outer.Advance(input.Slice(taken, left), KeepsWaveform ? values.Slice(taken, left) : default);
        return outer.C12.Crossed || outer.C34.Crossed;
    }

    /// <summary>Starts one correlator afresh at ⟨C⟩, or at −⟨C⟩ to be followed as flipped.</summary>
    internal void Restart(int pair, bool flipped)
    {
        ref var state = ref pair == 0 ? ref outer.C12 : ref outer.C34;
        state.Sign = flipped ? -1 : 1;
        state.Value = mean[pair];
        state.Scale = state.Sign * scale;
        if (windows.Length > 0)
        {
            windows[pair].Fill((float)(state.Sign * mean[pair] / inner.Scale));
            windows[pair].Slide(products[pair][taken..loaded], differences[pair][taken..loaded]);
        }
    }

    private void LoadWindows()
    {
        ticksSinceFreshSum += loaded;
        if (ticksSinceFreshSum > TicksBetweenFreshSums)
        {
            outer.C12.Value = outer.C12.Scale * windows[0].Sum;
            outer.C34.Value = outer.C34.Scale * windows[1].Sum;
            ticksSinceFreshSum = 0;
        }

        windows[0].Slide(products[0][..loaded], differences[0]);
        windows[1].Slide(products[1][..loaded], differences[1]);
    }
}
