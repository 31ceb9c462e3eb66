using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>Refuses a key that the chosen code or detector would ignore, unless it has its default value.</summary>
/// <remarks>What <c>calibrate</c> writes for one detector is allowed with the other, so that its file serves both.</remarks>
internal static class Applicability
{
    public static readonly Rule KeysApply = new(config =>
    {
        var code = config.Code;
        var kind = config.Get(DetectorKeys.Kind);
        bool IsChanged(Key key) => config.IsSet(key) && config.TextOf(key) != key.DefaultTextFor(code);
        foreach (var (key, codes, detector) in Scopes().Where(scope => IsChanged(scope.Key)))
        {
            if (!codes(code))
            {
                string others = string.Join(" and ", Code.All.Where(codes));
                throw config.Refuse(key, $"it applies to {others}, and code.name is {code}; drop it, or set it to default");
            }

            // For the four-qubit code, one file holds the settings of both detectors.
            if (detector is { } needed && needed != kind && (code.Corrects || key == ShotKeys.MaxLateError))
            {
                throw config.Refuse(key, $"it needs detector.kind = {DetectorKeys.Kind.Write(needed)}; set that, or drop it");
            }
        }
    });

    public static bool AppliesTo(this Key key, Code code) => Scopes().All(scope => scope.Key != key || scope.Codes(code));

    private static IEnumerable<(Key Key, Func<Code, bool> Codes, DetectorKind? Detector)> Scopes()
    {
        static bool Four(Code code) => !code.Corrects;
        static bool Three(Code code) => !code.HasReadout;
        static bool Nine(Code code) => code.Corrects && code.HasReadout;
        static bool Correcting(Code code) => code.Corrects;
        static bool WithGauge(Code code) => code.HasReadout;
        return
        [
            (CodeKeys.Initial, Three, null),
            (DetectorKeys.Kernel, Four, null),
            (DetectorKeys.Form, Four, null),
            (DetectorKeys.Theta, Four, null),
            (DetectorKeys.Integration, _ => true, DetectorKind.Correlator),
            (DetectorKeys.TauC, WithGauge, DetectorKind.Correlator),
            (DetectorKeys.Mean, Four, null),
            (DetectorKeys.NoisePower, Four, null),
            (DetectorKeys.Threshold, Four, null),
            (DetectorKeys.TailRate, Four, null),
            (DetectorKeys.TailExponent, Four, null),
            (CorrectionKeys.Confidence, Correcting, null),
            (CorrectionKeys.Thresholds, Three, DetectorKind.Correlator),
            (CorrectionKeys.Band, Nine, DetectorKind.Correlator),
            (CorrectionKeys.PulseSettling, Correcting, null),
            (CorrectionKeys.MaxLogicalError, Correcting, DetectorKind.Bayes),
            (ShotKeys.Readout, WithGauge, null),
            (ShotKeys.OnSyndrome, Four, null),
            (ShotKeys.MaxLateError, _ => true, DetectorKind.Bayes),
            (EvidenceKeys.Readout, WithGauge, null),
        ];
    }
}
