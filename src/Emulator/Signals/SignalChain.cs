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
    private const ulong OwnNumbers = 0x5167_4E41_4C43_4841;
    private const int TicksPerDriftStep = 256;
    private const int MostLeadTicks = 1 << 17;
    private const float RungUp = 1e-4f;
    private const double OpenShotInTauM = 200;
    private readonly Defects defects;
    private readonly ulong seed;
    private readonly double tickPeriod, shotTime;
    private readonly Vector128<float> deviation, transient, cos, sin;
    private readonly Vector128<float>[] leaks;
    private readonly Vector128<float>[] line;
    private readonly Vector128<float>[] normals = new Vector128<float>[64];
    private readonly int[] delays;
    private readonly int leadTicks;
    private readonly float ringDecay;
    private readonly OffsetDrift drift;
    private readonly RandomLanes lanes = new();
    private Amplifier measured, other;
    private Vector128<float> offset;
    private double shotStart;
    private float unrung;
    private long tick;
    private int normalsUsed;

    public SignalChain(RigSettings settings)
    {
        var measurement = settings.Model.Measurement;
        defects = settings.Defects;
        seed = settings.Seed ^ OwnNumbers;
        tickPeriod = measurement.TickPeriod;

        // For the drift, each shot has a slot of its own, so that it does not depend on how long the others lasted.
        shotTime = (settings.StorageTicks + settings.ReadoutTicks) * tickPeriod ?? OpenShotInTauM * measurement.TauM[0];
        var random = new SplitMix(seed);
        drift = new OffsetDrift(defects, ref random);
        deviation = Each(channel => Math.Sqrt(measurement.TauM[channel] / tickPeriod));
        transient = Each(channel => defects.Transient[channel]);
        (cos, sin) =
            (Each(channel => Math.Cos(defects.IqAngle?[channel] ?? 0)), Each(channel => Math.Sin(defects.IqAngle?[channel] ?? 0)));
        leaks = [.. Enumerable.Range(0, 4)
            .Select(source => Each(channel => defects.Crosstalk?[channel][source] ?? (channel == source ? 1 : 0)))];
        var corner = Each(channel => 2 * Math.PI * tickPeriod * (defects.Bandwidth?[channel] ?? double.PositiveInfinity));
        measured = other = new Amplifier(corner);
        delays = [.. defects.DelayTicks ?? [0, 0, 0, 0]];
        line = new Vector128<float>[BitOperations.RoundUpToPowerOf2((uint)delays.Max() + 1)];
        leadTicks =
            (int)Math.Min(MostLeadTicks, delays.Max() + Math.Ceiling(5 / Enumerable.Range(0, 4).Min(channel => corner[channel])));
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
        other.Reset();
        for (tick = -leadTicks; tick < 0; tick++)
        {
            Carry(Noise() + (ringDecay > 0 ? transient : default));
            other.Pass(Noise());
        }

        unrung = MathF.Sqrt(ringDecay);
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

            var signal = Carry(RingUp(Vector128.Create(records[start..]))) + offset;
            if (pairs)
            {
                var across = other.Pass(Noise());
                ((signal * cos) - (across * sin)).CopyTo(columns[(2 * start)..]);
                ((signal * sin) + (across * cos)).CopyTo(columns[((2 * start) + 4)..]);
            }
            else
            {
                signal.CopyTo(columns[start..]);
            }
        }
    }

    private static Vector128<float> Each(Func<int, double> value) =>
        Vector128.Create((float)value(0), (float)value(1), (float)value(2), (float)value(3));

    // The amplifier's noise is there from the start, so fresh noise makes up for what is scaled down with the signal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> RingUp(Vector128<float> record)
    {
        if (unrung > RungUp)
        {
            float strength = 1 - unrung;
            record = (record * strength) + (Noise() * MathF.Sqrt(1 - (strength * strength))) + (transient * unrung);
            unrung *= ringDecay;
        }

        return record;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> Carry(Vector128<float> signal)
    {
        int mask = line.Length - 1;
        int now = (int)tick;
        line[now & mask] = measured.Pass(defects.LeaksAfterDelay ? signal : Mix(signal));
        signal = Vector128.Create(
            line[(now - delays[0]) & mask][0], line[(now - delays[1]) & mask][1],
                line[(now - delays[2]) & mask][2], line[(now - delays[3]) & mask][3]);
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
