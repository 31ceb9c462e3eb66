using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// Gives records their <see cref="Defects"/>, in this order: ring-up, crosstalk, amplifier, delay, drift, I and Q.
/// The seed and the shot's number fix the result, however it is cut into calls.
/// </summary>
internal sealed class SignalChain
{
    // Keeps these draws apart from the engine's.
    private const ulong SeedMask = 0x5167_4E41_4C43_4841;
    private const int TicksPerDriftStep = 256;
    private const int MaxLeadTicks = 1 << 17;
    private const float NegligibleRingUp = 1e-4f;
    private const double OpenShotInTauM = 200;
    private readonly Defects defects;
    private readonly ulong seed;
    private readonly double tickPeriod;
    private readonly int leadTicks;
    private long tick;

    // Fresh amplifier noise.
    private readonly RandomLanes lanes = new();
    private readonly Vector128<float>[] normals = new Vector128<float>[64];
    private readonly Vector128<float> deviation;
    private int normalsUsed;

    // Ring-up, and the fraction of the signal that is still missing.
    private readonly Vector128<float> transient;
    private readonly float ringDecay;
    private float missing;

    // Crosstalk, amplifier and delay.
    private readonly Vector128<float>[] leaks;
    private readonly Vector128<float>[] delayLine;
    private readonly int[] delays;
    private Amplifier measured;

    // Drift.
    private readonly OffsetDrift drift;
    private readonly double shotTime;
    private Vector128<float> offset;
    private double shotStart;

    // I and Q. The quadrature that is not measured has noise alone.
    private readonly Vector128<float> cos, sin;
    private Amplifier unmeasured;

    public SignalChain(RigSettings settings)
    {
        var measurement = settings.Model.Measurement;
        defects = settings.Defects;
        seed = settings.Seed ^ SeedMask;
        tickPeriod = measurement.TickPeriod;

        // For the drift, each shot has a slot of its own, so that it does not depend on how long the others lasted.
        shotTime = (settings.StorageTicks + settings.ReadoutTicks) * tickPeriod ?? OpenShotInTauM * measurement.TauM[0];
        var random = new SplitMix(seed);
        drift = new OffsetDrift(defects, ref random);
        deviation = Vector(channel => Math.Sqrt(measurement.TauM[channel] / tickPeriod));
        transient = Vector(channel => defects.Transient[channel]);
        cos = Vector(channel => Math.Cos(defects.IqAngle?[channel] ?? 0));
        sin = Vector(channel => Math.Sin(defects.IqAngle?[channel] ?? 0));
        leaks = [.. Enumerable.Range(0, 4)
            .Select(source => Vector(channel => defects.Crosstalk?[channel][source] ?? (channel == source ? 1 : 0)))];
        var corner = Vector(channel => 2 * Math.PI * tickPeriod * (defects.Bandwidth?[channel] ?? double.PositiveInfinity));
        measured = unmeasured = new Amplifier(corner);
        delays = [.. defects.DelayTicks ?? [0, 0, 0, 0]];
        delayLine = new Vector128<float>[BitOperations.RoundUpToPowerOf2((uint)delays.Max() + 1)];

        // Five time constants of the slowest amplifier.
        double settlingTicks = Math.Ceiling(5 / Enumerable.Range(0, 4).Min(channel => corner[channel]));
        leadTicks = (int)Math.Min(MaxLeadTicks, delays.Max() + settlingTicks);
        ringDecay = defects.RingUp > 0 ? (float)Math.Exp(-tickPeriod / defects.RingUp) : 0;
    }

    /// <summary>Fills the amplifiers and cables with the noise that comes before a shot.</summary>
    public void Begin(ulong shot)
    {
        var random = SplitMix.For(seed, shot);
        lanes.SeedAll(ref random);
        normalsUsed = normals.Length;
        shotStart = (uint)shot * shotTime;
        measured.Reset();
        unmeasured.Reset();
        for (tick = -leadTicks; tick < 0; tick++)
        {
            PassThrough(Noise() + (ringDecay > 0 ? transient : default));
            unmeasured.Pass(Noise());
        }

        missing = MathF.Sqrt(ringDecay);
    }

    /// <summary>Turns each tick of four records into four columns, or into four of I and then four of Q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> records, Span<float> columns)
    {
        bool pairs = defects.IqAngle is not null;
        for (int start = 0; start < records.Length; start += 4, tick++)
        {
            if (tick % TicksPerDriftStep == 0)
            {
                offset = drift.At(shotStart + (tick * tickPeriod));
            }

            var signal = PassThrough(RingUp(Vector128.Create(records[start..]))) + offset;
            if (pairs)
            {
                var across = unmeasured.Pass(Noise());
                ((signal * cos) - (across * sin)).CopyTo(columns[(2 * start)..]);
                ((signal * sin) + (across * cos)).CopyTo(columns[((2 * start) + 4)..]);
            }
            else
            {
                signal.CopyTo(columns[start..]);
            }
        }
    }

    private static Vector128<float> Vector(Func<int, double> value) =>
        Vector128.Create((float)value(0), (float)value(1), (float)value(2), (float)value(3));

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
    private Vector128<float> PassThrough(Vector128<float> signal)
    {
        int mask = delayLine.Length - 1;
        int now = (int)tick;
        delayLine[now & mask] = measured.Pass(defects.LeaksAfterDelay ? signal : Mix(signal));
        signal = Vector128.Create(
            delayLine[(now - delays[0]) & mask][0], delayLine[(now - delays[1]) & mask][1],
            delayLine[(now - delays[2]) & mask][2], delayLine[(now - delays[3]) & mask][3]);
        return defects.LeaksAfterDelay ? Mix(signal) : signal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Mix(Vector128<float> signal) =>
        (leaks[0] * signal[0]) + (leaks[1] * signal[1]) + (leaks[2] * signal[2]) + (leaks[3] * signal[3]);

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
