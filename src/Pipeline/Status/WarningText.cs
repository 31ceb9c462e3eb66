using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>A decoder's warnings in words, with their figures, for a live run and for a replay alike.</summary>
internal static class WarningText
{
    public static string Name(FaultCause cause, FaultChannel channel) =>
        WireNames.Causes[cause] + (channel == FaultChannel.None ? "" : $" on {WireNames.Channels[channel]}");

    public static string Describe(in Notice warning, MonitorSettings settings) =>
        Figures(warning, settings) + FaultText.Explain(warning.Cause);

    /// <summary>What the settings alone show, before any shot has come.</summary>
    public static Notice? AtStart(MonitorSettings settings)
    {
        if (!settings.Checks.Warnings)
        {
            return null;
        }

        double response = settings.Predict().ResponseTime;
        return settings.Shot.Storage < response
            ? new Notice(NoticeKind.Warning, 0, 0, Cause: FaultCause.ShortStorage) { Time = response }
            : null;
    }

    private static string Figures(in Notice warning, MonitorSettings settings)
    {
        var tauM = settings.Measurement.TauM;
        var channels = settings.Code.ChannelsOf(warning.Channel);
        double configured = channels.IsEmpty ? tauM.Mean : tauM[channels.First];
        double storage = settings.Shot.Storage ?? (warning.Tick + 1) * settings.Input.SamplePeriod;
        return (warning.Cause, warning.Time) switch
        {
            (FaultCause.WrongTauM, { } shown) =>
                $"The noise shows a tau_m of about {Show.Time(shown, digits: 1)}, and it is set to {Show.Time(configured)}. ",
            (FaultCause.ShortStorage, { } response) =>
                $"The response time is {Show.Time(response)}, and the storage {Show.Time(storage)}. ",
            _ => "",
        };
    }
}
