using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Cli.Traces;

/// <summary>One file, or the files of the channels, with the configuration that applies to it.</summary>
/// <param name="config">--config and --set, on top of a recording's own configuration.</param>
/// <param name="open">Called at most once.</param>
internal sealed class TraceInput(Config config, Func<TraceSource> open) : IDisposable
{
    private TraceSource? source;

    public TraceInput(Config config, TraceSource opened)
        : this(config, () => opened) => source = opened;

    /// <summary>The path of a recording, which holds more than samples: a replay must follow it record by record.</summary>
    public string? Recording { get; init; }

    /// <summary>What has been said of any input of this command, and so need not be said again.</summary>
    public HashSet<string> Said { get; init; } = [];

    /// <summary>Gives lines on the other codes that its files would do for, to add to a refusal.</summary>
    public Func<string> OtherCodes { get; init; } = () => "";

    /// <summary>The samples. A recording is read through to find them, so ask only if they are needed.</summary>
    public TraceSource Source => source ??= open();

    /// <summary>The sample period, if the configuration or the file states it. They must not contradict each other.</summary>
    public double? SamplePeriod => ConfiguredPeriod is null
        ? StatedPeriod?.Seconds
        : StatedPeriod?.Reconcile(ConfiguredPeriod, Source.Name) ?? ConfiguredPeriod;

    /// <summary>The configuration with the file's sample period. The rules across keys are not yet applied.</summary>
    /// <exception cref="InputException">That period has no known unit, or contradicts the configured one.</exception>
    public Config Config => StatedPeriod?.Reconcile(ConfiguredPeriod, Source.Name) is { } period && ConfiguredPeriod is null
        ? config.With(InputKeys.SamplePeriod, period)
        : config;

    /// <summary>The name of each column.</summary>
    public IReadOnlyList<string> Labels =>
        [.. ChannelNames.Labels(config.Get(InputKeys.Channels), Source.Columns)];

    private StatedPeriod? StatedPeriod => Recording is null ? Source.Period : null;

    private double? ConfiguredPeriod => config.IsSet(InputKeys.SamplePeriod) ? config.Get(InputKeys.SamplePeriod) : null;

    public void Dispose() => source?.Dispose();
}
