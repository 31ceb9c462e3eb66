using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The correlators as they behave on the recording with its errors undone, so that coloured noise and whatever else the model
/// lacks are allowed for.
/// </summary>
internal sealed class CorrelatorTuning
{
    private const double StepInTauM = 0.1;
    private const double MostDecayPerStep = 0.25;
    private const double SampleInTauM = 2e5;

    // In units of 1/γ: long enough for slices to be nearly independent.
    private const double SliceDecays = 8;

    // The optimum is flat, and a smaller gain than this may be noise.
    private const double WorthLeavingTheory = 1.02;

    public CorrelatorTuning(MonitorSettings rig, ErrorPosterior errors, double decayPerTick, bool coloured)
    {
        double tick = rig.Input.SamplePeriod;
        double theory = CorrelatorTheory.BestTauC(rig.Measurement);
        var input = rig.Input with { Decimate = Decimation(rig.Measurement, tick) };
        double sliceTicks = Math.Min(SliceDecays / decayPerTick, errors.Stretches.UsualTicks() / 4.0);
        int sliceSteps = (int)Math.Max(2, sliceTicks / input.Decimate);
        (Measured Mean, Measured NoisePower)[] Measure(double ticks, double tauC)
        {
            var steps = errors.Repaired(input, ticks);
            var products = Slices.OfProducts(steps, rig.Detector.Form, tauC / input.StepPeriod, sliceSteps);
            return [Moments(products, 0, sliceSteps * input.StepPeriod), Moments(products, 1, sliceSteps * input.StepPeriod)];
        }

        // A narrow amplifier does part of the smoothing itself.
        double sample = SampleInTauM * rig.Measurement.TauM.Mean / tick;
        double Cost(double factor) =>
            Measure(sample, factor * theory)
                .Sum(pair => pair.NoisePower.Value / Math.Pow(pair.Mean.Value, 2)) / (factor == 1 ? WorthLeavingTheory : 1);
        double chosen = theory * (coloured ? new[] { 1, 1.4, 0.7, 0.45, 0.25 }.MinBy(Cost) : 1);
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

    /// <summary>⟨C⟩ and A² of C12 and of C34.</summary>
    public (Measured Mean, Measured NoisePower)[] Pairs { get; }

    /// <summary>The ticks in a step of either detector.</summary>
    public static int Decimation(MeasurementSettings measurement, double tick)
    {
        double decay = Math.Sqrt(CorrelatorTheory.Decay(measurement, 0) * CorrelatorTheory.Decay(measurement, 1));
        return (int)Math.Clamp(1.1 * Math.Min(StepInTauM * measurement.TauM.Min, MostDecayPerStep / decay) / tick, 1, 65536);
    }

    // A² is the noise at zero frequency: the slices' variance, and their covariance with both neighbours.
    private static (Measured Mean, Measured NoisePower) Moments(Slices products, int pair, double sliceTime)
    {
        double mean = 0;
        double squares = 0;
        double fourths = 0;
        double neighbours = 0;
        double links = 0;
        double count = products.Count;
        foreach (float value in products[pair])
        {
            mean += value / count;
        }

        for (int stretch = 0; stretch < products.Stretches; stretch++)
        {
            var values = products[pair, stretch];
            for (int n = 0; n < values.Length; n++)
            {
                double square = (values[n] - mean) * (values[n] - mean);
                squares = squares + square;
                fourths = fourths + (square * square);
                (neighbours, links) = n > 0
                    ? (neighbours + ((values[n] - mean) * (values[n - 1] - mean)), links + 1) : (neighbours, links);
            }
        }

        double variance = squares / count;
        double power = variance + (2 * neighbours / Math.Max(1, links));
        double error = Math.Sqrt(((fourths / count) + (3 * variance * variance)) / count);
        return (new Measured(mean, Math.Sqrt(power / count)), new Measured(power, error).Times(sliceTime));
    }
}
