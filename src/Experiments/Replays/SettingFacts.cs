using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>The settings of a replay, for the head of its page.</summary>
internal static class SettingFacts
{
    public static IEnumerable<(string Name, string Value)> Of(MonitorSettings settings)
    {
        var expected = settings.Predict();
        string response = Time(expected.ResponseTime) + expected.ResponseRemark;
        string mistakes = settings.Code.Corrects ? "false corrections" : "false alarms";
        return
        [
            ("Code", settings.Code.Name),
            ("Sample period", Time(settings.Input.SamplePeriod)),
            ("Storage", Storage(settings)),
            ("Detector", expected.Kind == DetectorKind.Correlator ? Correlators(settings) : "Bayesian"),
            ("Expected", $"a response in {response}, and {Show.Number(expected.FalseAlarmRate)} {mistakes} per second"),
        ];
    }

    private static string Time(double seconds) => Show.Time(seconds, digits: 4);

    private static string Storage(MonitorSettings settings) => settings.Shot.Storage switch
    {
        null => "not set",
        { } storage when !settings.Code.HasReadout => Time(storage),
        { } storage => $"{Time(storage)}, then {Time(settings.ReadoutTicks * settings.Input.SamplePeriod)} of readout",
    };

    private static string Correlators(MonitorSettings settings)
    {
        if (settings.Code.Corrects)
        {
            return settings.Code.HasReadout ? "triple correlators" : "filtered parities with thresholds";
        }

        var design = CorrelatorDesign.Choose(settings.Measurement, settings.Detector, settings.Input.StepPeriod);
        return $"correlators with τc = {Time(design.TauC)}, Tc = {Time(design.Integration)}, Θ = {settings.Detector.Theta:G3}";
    }
}
