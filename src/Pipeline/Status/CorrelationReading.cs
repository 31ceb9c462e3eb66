using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>
/// Puts each stabilizer's measured signal beside the expected one. For the four-qubit code they are on the scale of the
/// correlators. For the others, 1 is what the configured rig would give without errors.
/// </summary>
internal sealed class CorrelationReading(MonitorSettings settings)
{
    private readonly Expectation[] expectations = settings.Code.Corrects ? OfStabilizers(settings) : OfPairs(settings);

    /// <summary>Over the shots between two states.</summary>
    public PairStatus[] Between(EvidenceState earlier, EvidenceState later) =>
        [.. expectations.Select((expectation, index) => Of(expectation, later[index] - earlier[index]))];

    private static Expectation[] OfPairs(MonitorSettings settings)
    {
        var mean = CorrelatorDesign.Choose(settings.Measurement, settings.Detector, settings.Input.StepPeriod).Mean;
        return [new("C12", mean.C12, settings.Detector.FlipRate(0)), new("C34", mean.C34, settings.Detector.FlipRate(1))];
    }

    private static Expectation[] OfStabilizers(MonitorSettings settings)
    {
        var code = settings.Code;
        string Name(Stabilizer stabilizer) => code.ProductName(stabilizer.Channels.Members);
        return
        [
            .. code.Stabilizers.ToArray()
                .Select((stabilizer, index) => new Expectation(Name(stabilizer), 1, settings.Detector.FlipRate(code, index))),
        ];
    }

    private PairStatus Of(Expectation expectation, CorrelationSum sum)
    {
        // The configured errors fade it as exp(−2γt), over the time that it is taken from.
        var (name, mean, flipRate) = expectation;
        double fade = 2 * flipRate * SegmentModel.StartInTauM(settings.Code) * settings.Measurement.TauM.Mean;
        double expected = mean * (fade > 1e-9 ? (1 - Math.Exp(-fade)) / fade : 1);
        return sum.Weight > 0 && double.IsFinite(sum.Sum)
            ? new PairStatus(name, mean * sum.Share, mean * sum.StandardError, expected)
            : new PairStatus(name, null, null, expected);
    }

    private readonly record struct Expectation(string Name, double Mean, double FlipRate);
}
