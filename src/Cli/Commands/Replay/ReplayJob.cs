using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Experiments.Replays;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>Takes each input of a replay to the decoder or the monitor, and to the outputs that were asked for.</summary>
internal sealed class ReplayJob(Invocation run, ReplaySummary summary)
{
    public int? Threads { get; init; }

    public TracePlayer? Player { get; init; }

    public CorrelatorFile? Correlators { get; init; }

    public ReplayReport? Report { get; init; }

    public void Replay(TraceInput input, MonitorSettings settings)
    {
        // Finding a recording's samples takes a pass with its own progress bar, so it comes first, and only if needed.
        bool needsSamples = input.Recording is null || Player is not null || Correlators is not null || Report is not null;
        var source = needsSamples ? input.Source : null;
        Correlators?.Add(source!, settings);
        Report?.Begin(settings);
        using var bar = run.Progress(Player is null ? "Replaying" : "Playing", 1);
        long start = Stopwatch.GetTimestamp();
        summary.Begin(settings);
        long ticks = Process(input, source, settings, bar);
        summary.AddWork(ticks, Stopwatch.GetElapsedTime(start));
        Report?.End(source!, run.Cancellation);
    }

    // Returns the number of ticks.
    private long Process(TraceInput input, TraceSource? source, MonitorSettings settings, ProgressBar bar)
    {
        if (Player is not null)
        {
            return Player.Play(source!, settings, bar);
        }

        // Opening the source has warned of any damage already.
        return input.Recording is { } path
            ? ReplayRecording(path, settings, bar, warn: source is null)
            : ReplayTraces(source!, settings, bar);
    }

    private long ReplayTraces(TraceSource source, MonitorSettings settings, ProgressBar bar)
    {
        var replay = new TraceReplay(source, settings, summary.Tally)
        {
            Threads = Threads ?? Environment.ProcessorCount,
            Correlators = Correlators,
            Progress = bar,
        };
        long ticks = replay.Run(run.Cancellation);
        summary.End(replay.Evidence);
        return ticks;
    }

    private long ReplayRecording(string path, MonitorSettings settings, ProgressBar bar, bool warn)
    {
        using var reader = RecordingReader.Open(path, warn ? damage => run.Log.Warning("{Damage:l}", damage) : _ => { });
        var decoder = new ShotDecoder(settings, summary.Tally);
        var waveforms = Correlators?.Attach(decoder);
        double length = new FileInfo(path).Length;
        waveforms?.Begin(0);
        var refusedKeys = BlockKey.Unknown;
        void AfterRecord(double bytes)
        {
            bar.Report(bytes / length);
            if (!refusedKeys.Has(decoder.Refusal.Key))
            {
                refusedKeys |= decoder.Refusal.Key;
                run.Log.Warning("{Path:l}: {Refusal:l}", path, decoder.Refusal.Describe());
            }
        }

        RecordingReplay.Run(reader, decoder, AfterRecord, run.Cancellation);
        if (reader.Started is null && decoder.Counters.Blocks == 0)
        {
            throw new InputException($"{path} is a recording of which nothing can be read.");
        }

        waveforms?.End(decoder.Counters.Shots);
        Correlators?.SetShots(decoder.Counters.Shots);
        summary.End(decoder.Evidence);
        return decoder.Counters.Ticks;
    }
}
