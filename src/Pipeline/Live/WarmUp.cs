using System.Buffers;
using System.Diagnostics;
using System.Runtime;
using System.Runtime.InteropServices;
using Serilog;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>
/// Plays made-up shots to a second, throwaway monitor on private loopback ports, until the runtime has stopped recompiling.
/// The real monitor shares its compiled code and none of its state.
/// </summary>
internal static class WarmUp
{
    private const int BlockTicks = 128, StorageBlocks = 8, MinShots = 120, StepsPerTauM = 4;

    // The runtime starts to recompile after 100 ms without new methods, so a shorter lull proves nothing.
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    /// <returns>What the throwaway monitor saw; null if the warm-up is turned off.</returns>
    public static MonitorStatus? Run(LiveOptions options, ILogger log, CancellationToken cancellation)
    {
        if (options.Tuning.WarmUp <= 0)
        {
            return null;
        }

        var clock = Stopwatch.StartNew();
        var rehearsal = Rehearsal(options);
        byte[][][] shots = MakeShots(rehearsal.Monitor);
        using var monitor = LiveMonitor.Start(rehearsal, cancellation);
        using (var rig = new RigLink(monitor.Link))
        using (var events = monitor.Link.Events is null ? null : new EventSubscriber(monitor.Link))
        {
            var (compiled, changed) = (0L, clock.Elapsed);
            for (int shot = 0; (shot < MinShots || clock.Elapsed - changed < Lull)
                && clock.Elapsed.TotalSeconds < options.Tuning.WarmUp && !cancellation.IsCancellationRequested; shot++)
            {
                Play(rig, shots[shot % shots.Length]);
                (compiled, changed) = JitInfo.GetCompiledMethodCount() is var count && count != compiled ? (count, clock.Elapsed) : (compiled, changed);
            }
        }

        var seen = monitor.Stop();
        log.Debug("Warmed up on {Shots} shots in {Seconds:F2} s.", seen.Decoded + seen.Terminated, clock.Elapsed.TotalSeconds);
        return seen;
    }

    // The same kind of detector, links and outputs, with times scaled so that a shot is short and an error is caught within it.
    private static LiveOptions Rehearsal(LiveOptions options)
    {
        var (settings, anyPort) = (options.Monitor, Endpoint.Loopback(0));
        int decimate = Math.Min(settings.Input.Decimate, 2);
        double tick = settings.Input.SamplePeriod, tauM = StepsPerTauM * decimate * tick;
        return new LiveOptions
        {
            Monitor = settings with
            {
                Input = settings.Input with { Decimate = decimate, Offset = 0, Gain = 8 },
                Measurement = settings.Measurement with { TauM = tauM, Efficiency = 1 },
                Detector = settings.Detector with { FalseAlarmRate = 1e-4 / tauM, Integration = null, TauC = null, Mean = null, NoisePower = null },
                Shot = settings.Shot with { Storage = StorageBlocks * BlockTicks * tick, Readout = BlockTicks * tick },
            },
            Link = options.Link with
            {
                Samples = anyPort,
                Commands = anyPort,
                Events = options.Link.Events is null ? null : anyPort,
                Control = null,
                Framing = LinkFraming.Blocks,
                AllowedPeers = [],
            },
            Recording = options.Recording is null ? null : new RecordingOptions("", () => Stream.Null, "") { QueueBytes = 4 << 20 },
            OpenVerdicts = options.OpenVerdicts is null ? null : () => Stream.Null,
            Tuning = new HostTuning { WarmUp = 0 },
        };
    }

    // Every dtype and layout, with and without an error.
    private static byte[][][] MakeShots(MonitorSettings settings)
    {
        var random = new Random(1);
        var shots = new List<byte[][]>();
        foreach (var type in Enum.GetValues<SampleType>())
        {
            foreach (var layout in Enum.GetValues<SampleLayout>())
            {
                shots.Add(MakeShot(settings, type, layout, random, error: false));
                shots.Add(MakeShot(settings, type, layout, random, error: true));
            }
        }

        return [.. shots];
    }

    private static byte[][] MakeShot(MonitorSettings settings, SampleType type, SampleLayout layout, Random random, bool error)
    {
        int columns = settings.Input.Columns;
        double noiseRange = Math.Sqrt(12 * StepsPerTauM * settings.Input.Decimate);
        double[] samples = new double[BlockTicks * columns];
        byte[][] frames = new byte[StorageBlocks + 1][];
        for (int block = 0; block < frames.Length; block++)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                int column = layout == SampleLayout.Planar ? i / BlockTicks : i % columns;
                samples[i] = 8 * ((error && column < columns / 4 ? -0.9 : 0.9) + (noiseRange * (random.NextDouble() - 0.5)));
            }

            var frame = new ArrayBufferWriter<byte>();
            bool last = block == StorageBlocks;
            BlockCodec.Write(
                new Block
                {
                    First = (ulong)(block * BlockTicks),
                    Type = type,
                    Layout = layout,
                    Data = Encode(samples, type),
                    Phase = last ? ShotPhase.Readout : ShotPhase.Storage,
                    Last = last,
                    Sent = ulong.MaxValue >> (8 * block % 64),
                },
                frame);
            frames[block] = frame.WrittenSpan.ToArray();
        }

        return frames;
    }

    private static byte[] Encode(double[] samples, SampleType type) => type switch
    {
        SampleType.I8 => Encode<sbyte>(samples),
        SampleType.I16 => Encode<short>(samples),
        SampleType.U16 => Encode<ushort>(samples),
        SampleType.I32 => Encode<int>(samples),
        SampleType.F32 => Encode<float>(samples),
        _ => Encode<double>(samples),
    };

    private static byte[] Encode<T>(double[] samples)
        where T : unmanaged, System.Numerics.INumberBase<T> =>
        MemoryMarshal.AsBytes<T>(Array.ConvertAll(samples, T.CreateSaturating)).ToArray();

    private static void Play(RigLink rig, byte[][] frames)
    {
        foreach (byte[] frame in frames)
        {
            rig.TrySend(frame, Patience);
        }

        while (rig.TryReceive(Patience, out var command) && !command.IsVerdict)
        {
        }

        // Leaves the core to the compiler.
        Thread.Sleep(1);
    }
}
