using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Puts each pair's measured correlation beside the expected one, on the scale of the correlators.</summary>
internal sealed class CorrelationReading(MonitorSettings settings)
{
    private readonly PerPair mean = settings.Code.Corrects
        ? default
        : CorrelatorDesign.Choose(settings.Measurement, settings.Detector, settings.Input.StepPeriod).Mean;

    /// <summary>Over the shots between two states. Only the four-qubit code has pairs.</summary>
    public PairStatus[] Between(in EvidenceState earlier, in EvidenceState later) =>
        settings.Code.Corrects ? [] : [Of(0, "C12", later[0] - earlier[0]), Of(1, "C34", later[1] - earlier[1])];

    private PairStatus Of(int pair, string name, CorrelationSum sum)
    {
        // The configured errors fade it as exp(−2γt), over the time that it is taken from.
        double fade = 2 * settings.Detector.FlipRate(pair) * SpanScorer.EarlyInTauM * settings.Measurement.TauM.Mean;
        double expected = mean[pair] * (fade > 1e-9 ? (1 - Math.Exp(-fade)) / fade : 1);
        return sum.Weight > 0 && double.IsFinite(sum.Sum)
            ? new PairStatus(name, mean[pair] * sum.Share, mean[pair] * sum.StandardError, expected)
            : new PairStatus(name, null, null, expected);
    }
}
