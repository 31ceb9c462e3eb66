using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Cli.Traces;

/// <summary>The files and options of every command that reads traces.</summary>
internal sealed class TraceArguments
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Traces: .npy, .npz, HDF5, MATLAB, text, raw binary or a recording. Files of one channel each are joined.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> axes = new("--axes")
    {
        Description = "The meaning of each axis, from shot, tick, channel and iq, where the shape does not settle it.",
        HelpName = "AXIS,...",
    };

    private readonly Option<string?> dataset = new("--dataset")
    {
        Description = "The array that holds the trace, or one array or column for each channel.",
        HelpName = "NAME,...",
    };

    private readonly Option<bool> ignoreTime = new("--ignore-time")
    {
        Description = "Disregards times and sample periods in the file.",
    };

    private readonly Option<string?> dtype = new("--dtype")
    {
        Description = "Reads the file as bare samples of this type, such as i16, uint8, complex64 or \">f4\".",
        HelpName = "TYPE",
    };

    private readonly Option<string?> shape = new("--shape")
    {
        Description = "The shape of the bare samples, such as 48,2000,4. One length may be -1.",
        HelpName = "N,...",
    };

    private readonly Option<long> skipBytes = new("--skip-bytes")
    {
        Description = "The size of a header before the bare samples.",
        HelpName = "N",
    };

    public IEnumerable<Symbol> Symbols => [files, axes, dataset, ignoreTime, dtype, shape, skipBytes];

    public string[] Paths(Invocation run) => run.Get(files)!;

    /// <summary>The configuration for a recording: its own, then --config and --set. Null for any other file.</summary>
    public static Config? ConfigOfRecording(string path, Invocation run)
    {
        Span<byte> start = stackalloc byte[4096];
        using (var file = ByteFile.Open(path))
        {
            if (!RecordingReader.IsRecording(start[..file.ReadSome(0, start)]))
            {
                return null;
            }
        }

        if (RecordingReader.ReadConfiguration(path) is { } toml)
        {
            // A recording spells every key out. One without this key was made, and judged, before there were such checks.
            var recorded = Config.Defaults.WithToml(toml, path);
            return run.LoadUnchecked(recorded.IsSet(EvidenceKeys.Enabled) ? recorded : recorded.With(EvidenceKeys.Enabled, false));
        }

        run.Log.Warning("{File:l} has lost its configuration.", path);
        return run.LoadUnchecked();
    }

    public TraceOptions Options(Invocation run, Config config)
    {
        var settings = config.Monitor();
        return new TraceOptions
        {
            Axes = run.Get(axes),
            Datasets = run.Get(dataset),
            IgnoreTime = run.Get(ignoreTime),
            ChannelOrder = [.. settings.Input.Channels.Select(channel => channel.ToString())],
            Columns = settings.Input.Columns,
            Raw = new RawLayout
            {
                Type = run.Get(dtype),
                ConfiguredType = config.Get(StreamKeys.Dtype) is { } type ? WireNames.Types[type] : null,
                Shape = run.Get(shape),
                HeaderBytes = run.Get(skipBytes),
                ShotTicks = (long?)(settings.StorageTicks + settings.ReadoutTicks),
            },
        };
    }

    /// <summary>
    /// An input for each file, opened when first used, or one for the files of the four channels. The caller disposes them.
    /// </summary>
    public IReadOnlyList<TraceInput> OpenAll(Invocation run)
    {
        string[] paths = Paths(run);
        var recordings = Array.ConvertAll(paths, path => ConfigOfRecording(path, run));
        var plain = run.LoadUnchecked();
        TraceSource? Open(params string[] group) =>
            Opened(run, progress => TraceFiles.OpenTogether(group, Options(run, plain) with { Unpacking = progress }));
        TraceInput Input(string path, Config? recorded) => recorded is null
            ? new TraceInput(plain, () => Open(path)!)
            : new TraceInput(
                recorded, () => Opened(run, progress => RecordedTraces.Open(path, recorded.Input().Columns, progress))!)
            {
                Recording = path,
            };

        return paths.Length > 1 && Array.TrueForAll(recordings, config => config is null) && Open(paths) is { } joined
            ? [new TraceInput(plain, joined)]
            : [.. paths.Zip(recordings, Input)];
    }

    /// <summary>The same, with each input closed before the next is given.</summary>
    public IEnumerable<TraceInput> OpenEach(Invocation run)
    {
        foreach (var input in OpenAll(run))
        {
            using (input)
            {
                yield return input;
            }
        }
    }

    /// <summary>Runs work that may turn out to be long, with a bar from its first report on.</summary>
    public static T WithProgress<T>(Invocation run, string title, Func<Action<double>, T> work)
    {
        ProgressBar? bar = null;
        try
        {
            return work(fraction =>
            {
                run.Cancellation.ThrowIfCancellationRequested();
                (bar ??= run.Progress(title, 1)).Report(fraction);
            });
        }
        finally
        {
            bar?.Dispose();
        }
    }

    private static TraceSource? Opened(Invocation run, Func<Action<double>, TraceSource?> open)
    {
        var source = WithProgress(run, "Reading", open);
        if (source is not null)
        {
            run.Log.Information("{File:l}: {Reading:l}", source.Name, source.Reading);
            foreach (string warning in source.Warnings.Concat((source as RecordedTraces)?.Survey.Damage ?? []))
            {
                run.Log.Warning("{Warning:l}", warning);
            }
        }

        return source;
    }
}
