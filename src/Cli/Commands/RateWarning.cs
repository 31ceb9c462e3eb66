using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Cli.Commands;

internal static class RateWarning
{
    /// <summary>Null unless a correcting code's false corrections will be over a factor of 2 from those asked for.</summary>
    public static string? Of(MonitorSettings settings)
    {
        var detector = settings.Detector;
        if (!settings.Code.Corrects || detector.FalseAlarmRate is not { } asked)
        {
            return null;
        }

        double expected = settings.Predict().FalseAlarmRate;
        string why = (detector.Confidence ?? detector.Integration) is null
            ? "The detector can come no nearer"
            : "A given detector.confidence or detector.integration decides it";
        return expected / asked is >= 0.5 and <= 2
            ? null
            : $"detector.false_alarm_rate is {Show.Rate(asked)}, but expect {Show.Rate(expected)} of false corrections. {why}.";
    }
}
