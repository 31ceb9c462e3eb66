using SyndromeMonitor.Analysis.Statistics;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Analysis.Calibration;

/// <summary>False alarms per second at one Tc, as the design predicts them and as counted in the recording.</summary>
internal sealed record AlarmCount(double Integration, double Predicted, Estimate Counted);

/// <summary>
/// The correlators as they behave on the recording, so that coloured noise and whatever else the model lacks are allowed for.
/// </summary>
internal sealed class CorrelatorTuning
{
    private const double StepInTauM = 0.1, MostDecayPerStep = 0.25, SampleInTauM = 2e5;

    // The optimum is flat, and a smaller gain than this may be noise.
    private const double WorthLeavingTheory = 1.02;

    public CorrelatorTuning(StretchReader reader, MonitorSettings rig, Stretch[] clean, double decayPerTick, bool coloured)
    {
        double tick = rig.Input.SamplePeriod, theory = CorrelatorTheory.BestTauC(rig.Measurement);
        double longestStep = Math.Min(StepInTauM * rig.Measurement.TauM.Min / tick, MostDecayPerStep / decayPerTick);
        var input = rig.Input with { Decimate = (int)Math.Clamp(1.1 * longestStep, 1, 65536) };
        int sliceSteps = (int)Math.Max(2, Math.Min(CodeSpace.SliceDecays / decayPerTick, clean.UsualTicks() / 4.0) / input.Decimate);
        (Measured Mean, Measured NoisePower)[] Measure(Stretch[] stretches, double tauC)
        {
            var products = reader.Products(input, stretches, rig.Detector.Form, tauC, sliceSteps);
            return [Moments(products, 0, sliceSteps * input.StepPeriod), Moments(products, 1, sliceSteps * input.StepPeriod)];
        }

        // A narrow amplifier does part of the smoothing itself.
        var sample = clean.UpTo(SampleInTauM * rig.Measurement.TauM.Mean / tick);
        double Cost(double factor) =>
            Measure(sample, factor * theory)
                .Sum(pair => pair.NoisePower.Value / Math.Pow(pair.Mean.Value, 2)) / (factor == 1 ? WorthLeavingTheory : 1);
        double chosen = theory * (coloured ? new[] { 1, 1.4, 0.7, 0.45, 0.25 }.MinBy(Cost) : 1);
        Pairs = Measure(clean, chosen);
        if (!Pairs.All(pair => pair.Mean.Value > PairSurvey.LeastSigmas * pair.Mean.Error && pair.NoisePower.Value > 0))
        {
            throw Refusals.TooLittleWithoutErrors(reader.Source, clean.Ticks());
        }

        var detector = rig.Detector with
        {
            TauC = chosen,
            Mean = PerPair.From(pair => Pairs[pair].Mean.Value),
            NoisePower = PerPair.From(pair => Pairs[pair].NoisePower.Value),
        };
        Settings = rig with { Input = input, Detector = detector };
        Design = CorrelatorDesign.Choose(rig.Measurement, detector, input.StepPeriod);
        Alarms = CountAlarms(reader, sample);
    }

    public MonitorSettings Settings { get; }

    public CorrelatorDesign Design { get; }

    /// <summary>⟨C⟩ and A² of C12 and of C34.</summary>
    public (Measured Mean, Measured NoisePower)[] Pairs { get; }

    /// <summary>
    /// At the chosen Tc last, and before it at shorter ones, where alarms are frequent enough to test the prediction.
    /// </summary>
    public AlarmCount[] Alarms { get; }

    // A² is the noise at zero frequency: the slices' variance, and their covariance with both neighbours.
    private static (Measured Mean, Measured NoisePower) Moments(Slices products, int pair, double sliceTime)
    {
        double mean = 0, squares = 0, fourths = 0, neighbours = 0, links = 0, count = products.Count;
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
                (squares, fourths) = (squares + square, fourths + (square * square));
                (neighbours, links) = n > 0
                    ? (neighbours + ((values[n] - mean) * (values[n - 1] - mean)), links + 1) : (neighbours, links);
            }
        }

        double variance = squares / count, power = variance + (2 * neighbours / Math.Max(1, links));
        double error = Math.Sqrt(((fourths / count) + (3 * variance * variance)) / count);
        return (new Measured(mean, Math.Sqrt(power / count)), new Measured(power, error).Times(sliceTime));
    }

    // The stretches are run together, since the prediction is for a correlator that has settled.
    private AlarmCount[] CountAlarms(StretchReader reader, Stretch[] sample)
    {
        var (detector, step) = (Settings.Detector, Settings.Input.StepPeriod);
        double[] times = [.. new[] { 0.25, 0.35, 0.5, 0.7, 1 }.Select(share => Math.Max(step, share * Design.Integration))];
        var correlators =
            times.Select(time => new CorrelatorShape(step, Design.TauC, time, Design.Mean, detector.Kernel, detector.Form))
            .Select(shape => new Correlator(shape) { Floor = Design.Threshold }).ToArray();
        long[] alarms = new long[times.Length];
        long steps = 0;
        foreach (var (_, chunk) in reader.Steps(Settings.Input, sample))
        {
            steps += chunk.Length;
            foreach (var (index, correlator) in correlators.Index())
            {
                for (correlator.Load(chunk); correlator.Advance(); alarms[index]++)
                {
                    correlator.Restart(0, flipped: false);
                    correlator.Restart(1, flipped: false);
                }
            }
        }

        double Predicted(double time) =>
            CorrelatorDesign.Choose(Settings.Measurement, detector with { Integration = time }, step).FalseAlarmRate;
        return [.. times.Zip(alarms, (time, count) => new AlarmCount(time, Predicted(time), Estimate.Poisson(count, steps * step)))];
    }
}
