using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Filters;

/// <summary>Everything between a block's bytes and a detector: normalisation, health checks and decimation.</summary>
internal sealed class FrontEnd
{
    private const int SwapProbeTicks = 32;
    private readonly Normaliser normaliser;
    private readonly HealthLimits limits;
    private readonly Boxcar? boxcar;
    private readonly Signals probe = Signals.Allocate(4);
    private readonly bool checksSwap;
    private bool readout;

    /// <param name="input">How raw samples become signals.</param>
    /// <param name="health">The limits of a healthy signal.</param>
    /// <param name="tauM">Each channel's τm, which sets its noise.</param>
    /// <param name="window">How long a stretch each health check judges, in seconds.</param>
    /// <param name="width">The code path.</param>
    public FrontEnd(InputSettings input, HealthSettings health, PerChannel tauM, double window, VectorWidth width)
    {
        normaliser = Normaliser.Create(input, width);
        limits = new HealthLimits(health, PerChannel.From(channel => tauM[channel] / input.SamplePeriod));
        Health = new SignalHealth(limits, window / input.SamplePeriod, width);
        boxcar = input.Decimate > 1 ? new Boxcar(input.Decimate) : null;
        checksSwap = health.Enabled;
    }

    public SignalHealth Health { get; }

    public void BeginShot()
    {
        readout = false;
        boxcar?.Reset();
        Health.Begin(readout);
    }

    public void BeginReadout()
    {
        readout = true;
        Health.Begin(readout);
    }

    /// <summary>Reads up to a chunk of ticks, and stops before any impossible sample.</summary>
    /// <param name="raw">The block.</param>
    /// <param name="start">The first tick to read.</param>
    /// <param name="count">How many ticks may be read; then how many were.</param>
    /// <param name="fault">What is wrong with the tick after those.</param>
    /// <returns>The detector's steps during storage, and every tick during readout.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Signals Read(in RawSamples raw, int start, ref int count, out SignalFault fault)
    {
        var ticks = Health.Next(Math.Min(count, Health.Room));
        normaliser.Convert(raw, start, ticks, ref Health.Chunk);
        count = Health.Admit(ticks, out fault);
        ticks = ticks.Slice(0, count);
        return boxcar is null || readout ? ticks : boxcar.Decimate(ticks);
    }

    /// <summary>
    /// A byte swap, if one of the <paramref name="suspects"/> is senseless near this tick as it is, and healthy with its bytes reversed.
    /// </summary>
    public SignalFault FindByteSwap(in RawSamples raw, int tick, uint suspects)
    {
        // The fault may be only a few ticks old, so the probe looks ahead where the block allows.
        int start = Math.Max(0, Math.Min(tick, raw.Ticks - SwapProbeTicks));
        var ticks = probe.Slice(0, Math.Min(SwapProbeTicks, raw.Ticks - start));
        if (!checksSwap || suspects == 0 || ticks.Length < HealthLimits.StuckTicks || raw.Type == RawType.I8)
        {
            return default;
        }

        Moments asSent = new(), swapped = new();
        normaliser.Convert(raw, start, ticks, ref asSent);
        suspects &= limits.Loud(asSent, 4) | limits.Quiet(asSent);
        if (suspects != 0)
        {
            normaliser.ConvertSwapped(raw, start, ticks, ref swapped);
            suspects &= ~(limits.Loud(swapped, 3) | limits.Quiet(swapped));
        }

        return suspects == 0 ? default : new(SignalFaultKind.ByteSwapped, BitOperations.TrailingZeroCount(suspects));
    }
}
