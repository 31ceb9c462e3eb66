using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>The stages of a <see cref="SignalChain"/> for up to four neighbouring channels, which share a vector.</summary>
internal sealed class ChannelGroup
{
    public const int Width = 4;
    public const int MaxTicks = 256;
    private const float NegligibleRingUp = 1e-4f;
    private readonly int[] members;
    private readonly int channels;

    // Fresh amplifier noise.
    private readonly RandomLanes lanes = new();
    private readonly Vector128<float>[] normals = new Vector128<float>[64];
    private readonly Vector128<float> deviation;
    private int normalsUsed;

    // Ring-up, and the fraction of the signal that is still missing.
    private readonly Vector128<float> transient;
    private readonly float ringDecay;
    private float missing;

    // Amplifier and delay.
    private readonly Vector128<float>[] delayLine;
    private readonly int[] delays;
    private Amplifier measured;

    // I and Q. The quadrature that is not measured has noise alone.
    private readonly Vector128<float>[]? across;
    private readonly Vector128<float> cos, sin;
    private Amplifier unmeasured;

    public ChannelGroup(RigSettings settings, int[] members)
    {
        var defects = settings.Defects;
        var measurement = settings.Model.Measurement;
        double tickPeriod = measurement.TickPeriod;
        this.members = members;
        channels = settings.Code.ChannelCount;
        deviation = Vector(channel => Math.Sqrt(measurement.TauM[channel] / tickPeriod));
        transient = Vector(channel => defects.Transient[channel]);
        ringDecay = defects.RingUp > 0 ? (float)Math.Exp(-tickPeriod / defects.RingUp) : 0;
        across = defects.IqAngle is null ? null : new Vector128<float>[MaxTicks];
        cos = Vector(channel => Math.Cos(defects.IqAngle?[channel] ?? 0));
        sin = Vector(channel => Math.Sin(defects.IqAngle?[channel] ?? 0));
        var corner = Vector(channel => 2 * Math.PI * tickPeriod * (defects.Bandwidth?[channel] ?? double.PositiveInfinity));
        measured = unmeasured = new Amplifier(corner);
        delays = [.. Enumerable.Range(0, Width).Select(place => defects.DelayTicks?[Member(place)] ?? 0)];
        delayLine = new Vector128<float>[BitOperations.RoundUpToPowerOf2((uint)delays.Max() + 1)];
        MemoryTicks = delays.Max() + Math.Ceiling(5 / Enumerable.Range(0, Width).Min(place => corner[place]));
    }

    /// <summary>The longest delay, and five time constants of the slowest amplifier.</summary>
    public double MemoryTicks { get; }

    /// <summary>The ticks that are on their way through.</summary>
    public Vector128<float>[] Signals { get; } = new Vector128<float>[MaxTicks];

    public Vector128<float> Vector(Func<int, double> value) =>
        Vector128.Create((float)value(Member(0)), (float)value(Member(1)), (float)value(Member(2)), (float)value(Member(3)));

    public void Begin(ref SplitMix random)
    {
        lanes.SeedAll(ref random);
        normalsUsed = normals.Length;
        measured.Reset();
        unmeasured.Reset();
        missing = MathF.Sqrt(ringDecay);
    }

    /// <summary>Takes ticks from before the shot.</summary>
    public void TakeNoise(int ticks)
    {
        for (int tick = 0; tick < ticks; tick++)
        {
            Signals[tick] = Noise() + (ringDecay > 0 ? transient : default);
            unmeasured.Pass(Noise());
        }
    }

    /// <summary>Takes its own channels from the records of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<float> records, int ticks)
    {
        for (int tick = 0; tick < ticks; tick++)
        {
            var own = records[((tick * channels) + members[0])..];
            Signals[tick] = RingUp(members.Length == Width ? Vector128.Create(own) : Padded(own));
            across?[tick] = unmeasured.Pass(Noise());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AmplifyAndDelay(long first, int ticks)
    {
        int mask = delayLine.Length - 1;
        var amplifier = measured;
        for (int tick = 0, now = (int)first; tick < ticks; tick++, now++)
        {
            delayLine[now & mask] = amplifier.Pass(Signals[tick]);
            Signals[tick] = Vector128.Create(
                delayLine[(now - delays[0]) & mask][0], delayLine[(now - delays[1]) & mask][1],
                delayLine[(now - delays[2]) & mask][2], delayLine[(now - delays[3]) & mask][3]);
        }

        measured = amplifier;
    }

    /// <summary>Puts its own columns among those of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Give(Span<float> columns, int ticks, Vector128<float> offset)
    {
        for (int tick = 0; tick < ticks; tick++)
        {
            var signal = Signals[tick] + offset;
            if (across is null)
            {
                Store(signal, columns, tick);
            }
            else
            {
                Store((signal * cos) - (across[tick] * sin), columns, 2 * tick);
                Store((signal * sin) + (across[tick] * cos), columns, (2 * tick) + 1);
            }
        }
    }

    // The last channel stands in for those that a group lacks.
    private int Member(int place) => members[Math.Min(place, members.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Padded(ReadOnlySpan<float> own)
    {
        int last = members.Length - 1;
        return Vector128.Create(own[0], own[Math.Min(1, last)], own[last], own[last]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Vector128<float> values, Span<float> columns, int row)
    {
        var own = columns.Slice((row * channels) + members[0], members.Length);
        if (!values.TryCopyTo(own))
        {
            for (int place = 0; place < own.Length; place++)
            {
                own[place] = values[place];
            }
        }
    }

    // The amplifier's noise is there from the start, so fresh noise makes up for what is scaled down with the signal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> RingUp(Vector128<float> record)
    {
        if (missing > NegligibleRingUp)
        {
            float strength = 1 - missing;
            record = (record * strength) + (Noise() * MathF.Sqrt(1 - (strength * strength))) + (transient * missing);
            missing *= ringDecay;
        }

        return record;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Noise()
    {
        if (normalsUsed == normals.Length)
        {
            lanes.Fill(MemoryMarshal.Cast<Vector128<float>, Vector512<float>>(normals.AsSpan()), []);
            normalsUsed = 0;
        }

        return normals[normalsUsed++] * deviation;
    }
}
