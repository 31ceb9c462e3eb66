using SyndromeMonitor.Acquisition.Traces;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Traces;

/// <summary>Holds a file against the configuration before it is replayed.</summary>
internal static class ReplayChecks
{
    /// <summary>The settings for this source. Whatever would make its verdicts misleading is refused or warned of.</summary>
    public static MonitorSettings SettingsFor(TraceSource source, Config config, Invocation run)
    {
        var settings = TraceArguments.WithPeriodOf(source, config).Monitor();
        if (source.Columns != settings.Input.Columns)
        {
            throw new InputException($"{source.Name} has {source.Columns} numbers a tick, and the configuration expects {settings.Input.Columns}. " +
                "Eight are I and Q of each channel: `calibrate` writes the configuration for them. To take four of eight, give --dataset.");
        }

        if (source.Period is { } period)
        {
            run.Log.Information("The sample period is {Period:l}, from {Where:l}", Show.Time(settings.Input.SamplePeriod), period.Where);
        }

        double length = source.Ticks * settings.Input.SamplePeriod;
        double response = CorrelatorDesign.Choose(settings.Measurement, settings.Detector, settings.Input.StepPeriod).ResponseTime;
        if (length < response / 2)
        {
            run.Log.Warning(
                "The shots last {Length:l}, too short for a detector that takes about {Response:l} to see an error. " +
                "Check --axes, input.sample_period and measurement.tau_m.", Show.Time(length), Show.Time(response));
        }

        if (!source.Ragged && settings.StorageTicks + settings.ReadoutTicks is { } planned && (ulong)source.Ticks > planned)
        {
            run.Log.Warning(
                "Each shot has {Ticks} ticks, and shot.storage and shot.readout take {Planned}. The rest decides nothing.", source.Ticks, planned);
        }

        return settings;
    }
}
