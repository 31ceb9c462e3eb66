using System.Diagnostics;
using System.Runtime;
using System.Runtime.InteropServices;
using Serilog;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Startup;

/// <summary>
/// Plays made-up shots to a second, throwaway monitor on private links, until the runtime has stopped compiling.
/// The real monitor shares its compiled code and none of its state.
/// </summary>
internal static class WarmUp
{
    // Longer than any worker thread's period, so that they all have run.
    private const double QuietSeconds = 0.25;
    private static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(50);

    /// <returns>What the throwaway monitor saw; null if there was no warm-up.</returns>
    public static MonitorStatus? Run(LiveOptions options, ILogger log, CancellationToken cancellation)
    {
        if (options.Tuning.WarmUp <= 0)
        {
            return null;
        }

        try
        {
            // The first line compiles the log's own code, which would otherwise take a core during the first shots.
            log.Information("Warming up, for {Seconds} s at most.", options.Tuning.WarmUp);
            var seen = PlayUntilCompiled(ThrowawayOptions(options), options.Tuning.WarmUp, cancellation);
            log.Debug("Warmed up on {Shots} shots in {Seconds:F2} s.", seen.Decoded + seen.Terminated, seen.Time);
            return seen;
        }
        catch (Exception error) when (error is InputException or ArgumentException)
        {
            log.Warning("There was no warm-up, so the first commands may take milliseconds: {Reason}", error.Message);
            return null;
        }
    }

    /// <summary>Compiles the default decoder's code, for a caller with a core to spare while it starts.</summary>
    public static void CompileDecoder()
    {
        const int Ticks = 1000;
        var settings = new MonitorSettings { Shot = new() { Storage = 0.8 * Ticks * new InputSettings().SamplePeriod } };
        var decoder = new ShotDecoder(settings, new VerdictTally());
        var random = new Random(1);
        float[] samples = new float[4 * Ticks];
        for (int flipped = 0; flipped < 2; flipped++)
        {
            for (int index = 0; index < samples.Length; index++)
            {
                samples[index] = (index % 4 < flipped ? -1 : 1) + (11 * (random.NextSingle() - 0.5f));
            }

            var block = new Block { Type = SampleType.F32, Data = MemoryMarshal.AsBytes<float>(samples), Last = true };
            decoder.Accept(block, readoutFrom: (int)settings.StorageTicks!);
        }
    }

    // The same kind of detector, links and outputs.
    private static LiveOptions ThrowawayOptions(LiveOptions options) => new()
    {
        Monitor = WarmUpShots.Settings(options.Monitor),
        Link = options.Link.Isolated() with
        {
            Events = options.Link.Events is null ? null : Endpoint.Loopback(0),
            Control = null,
            Framing = LinkFraming.Blocks,
        },
        Recording = options.Recording is null ? null : new RecordingOptions("", () => Stream.Null, "") { QueueBytes = 1 << 20 },
        OpenVerdicts = options.OpenVerdicts is null ? null : () => Stream.Null,
        VerdictForm = options.VerdictForm,
        OpenCorrections = options.OpenCorrections is null ? null : () => Stream.Null,
        CorrectionForm = options.CorrectionForm,
        Tuning = new HostTuning { WarmUp = 0 },
    };

    private static MonitorStatus PlayUntilCompiled(LiveOptions options, double longestSeconds, CancellationToken cancellation)
    {
        byte[][][] shots = WarmUpShots.Make(options.Monitor.Input);
        using var monitor = LiveMonitor.Start(options, cancellation);
        using var rig = new RigLink(monitor.Link with { Wait = LinkWait.Block });
        using var events = monitor.Link.Events is null ? null : new EventSubscriber(monitor.Link);
        var clock = Stopwatch.StartNew();
        long methods = 0;
        double end = Math.Min(longestSeconds, QuietSeconds);
        for (int shot = 0; clock.Elapsed.TotalSeconds < end && !cancellation.IsCancellationRequested; shot++)
        {
            Play(rig, shots[shot % shots.Length]);
            long compiled = JitInfo.GetCompiledMethodCount();
            if (compiled > methods || shot < 2 * shots.Length)
            {
                methods = compiled;
                end = Math.Min(longestSeconds, clock.Elapsed.TotalSeconds + QuietSeconds);
            }
        }

        return monitor.Stop();
    }

    private static void Play(RigLink rig, byte[][] frames)
    {
        foreach (byte[] frame in frames)
        {
            rig.TrySend(frame, MaxWait);
        }

        while (rig.TryReceive(MaxWait, out var command) && !command.IsVerdict)
        {
        }

        // Leaves the core to the other threads.
        Thread.Sleep(1);
    }
}
