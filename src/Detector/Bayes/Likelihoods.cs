using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>
/// Turns steps into the maps that Bayes' rule makes of a gauge qubit. This part of the filter does not depend on its state, and
/// so is done for many steps at once.
/// </summary>
internal abstract class Likelihoods
{
    /// <summary>Steps are handled in windows counted from the shot's start, so the cutting into blocks changes nothing.</summary>
    public const int Window = 64;

    public static Likelihoods Create(BayesDesign design, VectorWidth width) => width.Resolve() switch
    {
        VectorWidth.Bits512 => new Likelihoods<Lanes512>(design),
        VectorWidth.Bits256 => new Likelihoods<Lanes256>(design),
        _ => new Likelihoods<Lanes128>(design),
    };

    public abstract void Reset();

    /// <summary>The maps of up to a chunk of steps, valid until the next call.</summary>
    public abstract StepMaps MapsOf(Signals steps, bool readout);
}

/// <summary>Whitens the steps, turns loud channels down and builds the maps, at one vector width.</summary>
internal sealed class Likelihoods<T> : Likelihoods
    where T : unmanaged, ILanes<T>
{
    private readonly Whitener<T> whitener;
    private readonly StepMapBuilder<T> builder;
    private readonly Vector128<float>[] scales = new Vector128<float>[(Signals.MaxChunk / Window) + 1];
    private readonly Vector128<float> storageSize;
    private GainControl gain;

    // The steps of the window that the last chunk left open.
    private int held;

    public Likelihoods(BayesDesign design)
    {
        whitener = new Whitener<T>(design.Whitening);
        builder = new StepMapBuilder<T>(design);
        gain = new GainControl(design);
        storageSize = PerLane(channel => design.StepModel(channel / 2).Size);
        Reset();
    }

    public override void Reset()
    {
        held = 0;
        gain.Reset();
        whitener.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override StepMaps MapsOf(Signals steps, bool readout)
    {
        var maps = builder.Maps.First(steps.Length);
        var sizes = readout ? Vector128.Create(0f, 0, 1, 1) : storageSize;
        int first = held;
        int end = held + steps.Length;
        if (readout)
        {
            whitener.Output[X12][first..end].Clear();
            whitener.Output[X34][first..end].Clear();
        }

        // A window's scale takes long to work out, so all come before any is used.
        for (int from = first, to; from < end; from = to)
        {
            to = Math.Min(end, EndOfWindow(from));
            scales[from / Window] = gain.Scale * sizes;
            for (int channel = readout ? Z13 : X12; channel < 4; channel++)
            {
                whitener.Add(channel, steps[channel][(from - first)..(to - first)], from);
            }

            if (to % Window == 0)
            {
                CloseWindow(to - Window, readout);
            }
        }

        for (int from = first, to; from < end; from = to)
        {
            to = Math.Min(end, EndOfWindow(from));
            ref float white = ref Unsafe.Add(ref whitener.Output.Row(0), from);
            builder.SetLogLikelihoods(ref white, scales[from / Window], to - from, ref maps.At(from - first));
        }

        builder.Build(steps.Length, readout);
        held = end % Window;
        whitener.MoveToFront(end, held);
        return maps;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfWindow(int step) => (step | (Window - 1)) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CloseWindow(int start, bool readout)
    {
        whitener.CloseWindow();
        if (!readout)
        {
            gain.Add(whitener.SumsOfSquares(start));
        }
    }
}
