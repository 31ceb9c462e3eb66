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
        Description = "The samples: .npy, .npz, HDF5, MATLAB, text, raw binary or a recording. One-channel files are joined.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> axes = new("--axes")
    {
        Description = "The array's axes in order, from shot, tick, channel and iq. Needed only if the shape is ambiguous.",
        HelpName = "AXIS,...",
    };

    private readonly Option<string?> dataset = new("--dataset")
    {
        Description = "The name of the array with the samples, or of one array or column for each channel.",
        HelpName = "NAME,...",
    };

    private readonly Option<bool> ignoreTime = new("--ignore-time")
    {
        Description = "Ignores the file's own times and sample period, and uses input.sample_period.",
    };

    private readonly Option<string?> dtype = new("--dtype")
    {
        Description = "Reads the file as raw binary of this type, such as i16, uint8, complex64 or \">f4\".",
        HelpName = "TYPE",
    };

    private readonly Option<string?> shape = new("--shape")
    {
        Description = "The shape of raw binary, such as 48,2000,4. One length may be -1, as in NumPy.",
        HelpName = "N,...",
    };

    private readonly Option<long> skipBytes = new("--skip-bytes")
    {
        Description = "The bytes of header to skip in raw binary.",
        HelpName = "N",
    };

    /// <summary>Whether the command takes I and Q only if the configuration has them, and then nothing else.</summary>
    public bool NeedsConfiguredColumns { get; init; }

    public IEnumerable<Symbol> Symbols => [files, axes, dataset, ignoreTime, dtype, shape, skipBytes];

    public string[] Paths(Invocation run) => run.Get(files)!;

    public TraceOptions Options(Invocation run, Config config)
    {
        var settings = config.Monitor();
        return new TraceOptions
        {
            Axes = run.Get(axes),
            Datasets = run.Get(dataset),
            IgnoreTime = run.Get(ignoreTime),
            Code = settings.Code,
            TakesAnyColumns = !NeedsConfiguredColumns,
            ChannelOrder = settings.Input.Names,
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
    /// An input for each file, opened when first used, or one for the files of the channels. The caller disposes them.
    /// </summary>
    public IReadOnlyList<TraceInput> OpenAll(Invocation run)
    {
        string[] paths = Paths(run);
        var recordings = Array.ConvertAll(paths, path => RecordedConfig.Load(path, run));
        var plain = run.LoadUnchecked();
        Func<string> Advice(params string[] some) => () => OtherCodes.Advice(some, Options(run, plain));
        bool mayBeChannels = paths.Length > 1 && Array.TrueForAll(recordings, config => config is null);
        if (mayBeChannels && OpenFiles(run, plain, paths) is { } joined)
        {
            return [new TraceInput(plain, joined) { OtherCodes = Advice(paths) }];
        }

        HashSet<string> said = [];
        TraceInput Input(string path, Config? recorded) => recorded is null
            ? new TraceInput(plain, () => OpenFiles(run, plain, path)!) { Said = said, OtherCodes = Advice(path) }
            : new TraceInput(recorded, () => OpenRecording(run, recorded, path)) { Recording = path };
        return [.. paths.Zip(recordings, Input)];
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

    // Null if several files are not the channels of one trace.
    private TraceSource? OpenFiles(Invocation run, Config config, params string[] paths) =>
        OpenAndLog(run, progress => TraceFiles.OpenTogether(paths, Options(run, config) with { Progress = progress }));

    private static TraceSource OpenRecording(Invocation run, Config config, string path) =>
        OpenAndLog(run, progress => RecordedTraces.Open(path, config.Input().Columns, progress))!;

    private static TraceSource? OpenAndLog(Invocation run, Func<Action<double>, TraceSource?> open)
    {
        var source = run.WithProgress("Reading", open);
        if (source is not null)
        {
            run.CheckFurtherInputs(source.LinkedFiles);
            run.Log.Information("{File:l}: {Reading:l}", source.Name, source.Reading);
            foreach (string warning in source.Warnings.Concat((source as RecordedTraces)?.Survey.Damage ?? []))
            {
                run.Log.Warning("{Warning:l}", warning);
            }
        }

        return source;
    }
}
