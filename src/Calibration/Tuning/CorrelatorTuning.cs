using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Chooses τc, and measures the correlators' mean and noise on the recording with its errors undone. That allows for coloured
/// noise, and for whatever else the model lacks.
/// </summary>
internal sealed class CorrelatorTuning
{
    private const double StepInTauM = 0.1;
    private const double MostDecayPerStep = 0.25;
    private const double SampleInTauM = 2e5;

    // In units of 1/γ: long enough for slices to be nearly independent.
    private const double SliceDecays = 8;

    // Theory's τc stays unless another gains this factor: the optimum is flat, and less may be noise.
    private const double LeastGain = 1.02;
    private static readonly double[] TauCFactors = [1, 1.4, 0.7, 0.45, 0.25];

    public CorrelatorTuning(MonitorSettings rig, ErrorPosterior errors, double decayPerTick, bool coloured)
    {
        double tick = rig.Input.SamplePeriod;
        double theory = CorrelatorTheory.BestTauC(rig.Measurement);
        var input = rig.Input with { Decimate = Decimation(rig.Measurement, tick) };
        double sliceTicks = Math.Min(SliceDecays / decayPerTick, errors.Stretches.UsualTicks() / 4.0);
        int sliceSteps = (int)Math.Max(2, sliceTicks / input.Decimate);
        CorrelatorMoments[] Measure(double ticks, double tauC)
        {
            var steps = errors.Repaired(input, ticks);
            var products = Slices.OfProducts(steps, rig.Detector.Form, tauC / input.StepPeriod, sliceSteps);
            double sliceTime = sliceSteps * input.StepPeriod;
            return [CorrelatorMoments.Of(products, 0, sliceTime), CorrelatorMoments.Of(products, 1, sliceTime)];
        }

        // A narrow amplifier does part of the smoothing itself.
        double sample = SampleInTauM * rig.Measurement.TauM.Mean / tick;
        double Cost(double factor)
        {
            double noise = Measure(sample, factor * theory).Sum(pair => pair.NoisePower.Value / Math.Pow(pair.Mean.Value, 2));
            return factor == 1 ? noise / LeastGain : noise;
        }

        double chosen = coloured ? theory * TauCFactors.MinBy(Cost) : theory;
        Pairs = Measure(double.PositiveInfinity, chosen);
        if (!Pairs.All(pair => pair.Mean.Value > PairSurvey.LeastSigmas * pair.Mean.Error && pair.NoisePower.Value > 0))
        {
            throw Refusals.TooLittleStorage(errors.Source, errors.Stretches.Ticks());
        }

        var detector = rig.Detector with
        {
            TauC = chosen,
            Mean = PerPair.From(pair => Pairs[pair].Mean.Value),
            NoisePower = PerPair.From(pair => Pairs[pair].NoisePower.Value),
        };
        Settings = rig with { Input = input, Detector = detector };
    }

    public MonitorSettings Settings { get; }

    /// <summary>Of C12 and of C34.</summary>
    public CorrelatorMoments[] Pairs { get; }

    /// <summary>The ticks in a step of either detector.</summary>
    private static int Decimation(MeasurementSettings measurement, double tick)
    {
        double decay = Math.Sqrt(CorrelatorTheory.Decay(measurement, 0) * CorrelatorTheory.Decay(measurement, 1));
        return (int)Math.Clamp(1.1 * Math.Min(StepInTauM * measurement.TauM.Min, MostDecayPerStep / decay) / tick, 1, 65536);
    }
}
