using System.CommandLine;
using SyndromeMonitor.Acquisition.Traces;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;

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

    private readonly Option<bool> ignoreTime = new("--ignore-time") { Description = "Disregards times and sample periods in the file." };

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

    private readonly Option<long> skipBytes = new("--skip-bytes") { Description = "The size of a header before the bare samples.", HelpName = "N" };

    public IEnumerable<Symbol> Symbols => [files, axes, dataset, ignoreTime, dtype, shape, skipBytes];

    public string[] Paths(Invocation run) => run.Get(files)!;

    /// <summary>The configuration with the file's sample period. One that was set and contradicts the file is refused.</summary>
    public static Config WithPeriodOf(TraceSource source, Config config)
    {
        double? configured = config.IsSet(InputKeys.SamplePeriod) ? config.Get(InputKeys.SamplePeriod) : null;
        double? period = source.Period?.Reconcile(configured, source.Name);
        return configured is null && period is { } stated ? config.With(InputKeys.SamplePeriod, stated).Checked() : config;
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
                Shape = run.Get(shape),
                HeaderBytes = run.Get(skipBytes),
                ShotTicks = (long?)(settings.StorageTicks + settings.ReadoutTicks),
            },
            Unpacking = _ => run.Cancellation.ThrowIfCancellationRequested(),
        };
    }

    /// <summary>Opens each file in turn, or the files of the four channels together, and closes it before the next.</summary>
    public IEnumerable<TraceSource> OpenEach(Invocation run, Config config)
    {
        ProgressBar? bar = null;
        var options = Options(run, config) with
        {
            Unpacking = fraction =>
            {
                run.Cancellation.ThrowIfCancellationRequested();
                (bar ??= run.Progress("Unpacking", 1)).Report(fraction);
            },
        };
        try
        {
            foreach (var source in TraceFiles.OpenEach(Paths(run), options))
            {
                using (source)
                {
                    bar?.Dispose();
                    bar = null;
                    run.Log.Information("{File:l}: {Reading:l}", source.Name, source.Reading);
                    yield return source;
                }
            }
        }
        finally
        {
            bar?.Dispose();
        }
    }
}
