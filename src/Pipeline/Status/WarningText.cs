using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>A decoder's warnings in words, with their figures, for a live run and for a replay alike.</summary>
internal static class WarningText
{
    public static string Name(FaultCause cause, FaultChannel channel) =>
        WireNames.Causes[cause] + (channel == FaultChannel.None ? "" : $" on {WireNames.Channels[channel]}");

    public static string Describe(in Notice warning, MonitorSettings settings) =>
        Figures(warning, settings) + FaultText.Explain(warning.Cause);

    /// <summary>What the settings alone show, before any shot has come.</summary>
    public static Notice? AtStart(MonitorSettings settings) =>
        settings.Checks.Warnings && settings.Predict().ResponseTime is var response && settings.Shot.Storage < response
            ? new Notice(NoticeKind.Warning, 0, 0, Cause: FaultCause.ShortStorage) { Time = response }
            : null;

    private static string Figures(in Notice warning, MonitorSettings settings)
    {
        var tauM = settings.Measurement.TauM;
        double configured = warning.Channel == FaultChannel.None ? tauM.Mean : tauM[warning.Channel - FaultChannel.X12];
        double storage = settings.Shot.Storage ?? (warning.Tick + 1) * settings.Input.SamplePeriod;
        return (warning.Cause, warning.Time) switch
        {
            (FaultCause.WrongTauM, { } shown) =>
                $"The noise shows a tau_m of about {Rough(shown, digits: 1)}, and it is set to {Rough(configured)}. ",
            (FaultCause.ShortStorage, { } response) => $"The response time is {Rough(response)}, and the storage {Rough(storage)}. ",
            _ => "",
        };
    }

    private static string Rough(double seconds, int digits = 3) =>
        TimeUnits.Format(double.Parse(seconds.ToString($"G{digits}", null), null));
}
