using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>Checks a file against the configuration before it is replayed.</summary>
internal static class ReplayChecks
{
    /// <summary>The settings for this source. Whatever would make its verdicts misleading is refused or warned of.</summary>
    public static MonitorSettings SettingsFor(TraceInput input, Invocation run)
    {
        var settings = input.Config.Checked().Monitor();
        if (RateWarning.Of(settings) is { } warning && input.Said.Add(warning))
        {
            run.Log.Warning("{Warning:l}", warning);
        }

        if (input.Recording is { } path)
        {
            bool known = RecordingReader.ReadConfiguration(path) is not null || input.Config.IsSet(InputKeys.SamplePeriod);
            if (!known)
            {
                throw new InputException($"{path} cannot be replayed without its configuration. "
                    + "Give the one that it was recorded with as --config, with input.sample_period in it.");
            }

            return settings;
        }

        var source = input.Source;
        if (source.Columns != settings.Input.Columns)
        {
            string withIq = ChannelCounts.InWords(2 * settings.Code.ChannelCount);
            throw new InputException(
                $"{source.Name} has {source.Columns} numbers a tick, and the configuration expects {settings.Input.Columns}. " +
                $"{char.ToUpperInvariant(withIq[0])}{withIq[1..]} are I and Q of each channel: " +
                "`calibrate` writes the configuration for them. " +
                "If the file was misread, give --axes or --dataset." + input.OtherCodes());
        }

        if (source.Period is { } period)
        {
            run.Log.Information(
                "The sample period is {Period:l}, from {Where:l}", Show.Time(settings.Input.SamplePeriod), period.Where);
        }
        else if (input.SamplePeriod is null && input.Said.Add(nameof(InputKeys.SamplePeriod)))
        {
            run.Log.Information(
                "Nothing states the sample period, so {Period:l} is assumed. Give it with --set input.sample_period=TIME",
                Show.Time(settings.Input.SamplePeriod));
        }

        // Rigs read out a little longer than the monitor needs.
        ulong? planned = settings.StorageTicks + settings.ReadoutTicks;
        if ((ulong)source.Ticks > planned + (settings.ReadoutTicks / 2))
        {
            run.Log.Warning(
                "Each shot has {Ticks} ticks, and shot.storage and shot.readout take {Planned}. The rest decides nothing.",
                source.Ticks, planned);
        }

        return settings;
    }

    /// <summary>The same for a further input. A recording brings its own code, and one summary cannot hold two.</summary>
    public static MonitorSettings SettingsForNext(TraceInput input, Code code, Invocation run) => input.Config.Code == code
        ? SettingsFor(input, run)
        : throw new InputException(
            $"{input.Recording ?? input.Source.Name} is read as {input.Config.Code}, and the files before it as {code}. " +
            "Replay it by itself.");
}
