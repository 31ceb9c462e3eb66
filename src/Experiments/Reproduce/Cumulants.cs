using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>The distribution of a correlator without errors, in the paper's forms.</summary>
/// <param name="Mean">⟨C⟩.</param>
/// <param name="NoisePower">A², from the variance.</param>
/// <param name="Third">κ3·(Γm·Tc)².</param>
/// <param name="Correction">1 + ⟨C⟩κ3/3κ2², the factor on the exponent of the false-alarm rate.</param>
internal sealed record Cumulants(Estimate Mean, Estimate NoisePower, Estimate Third, Estimate Correction)
{
    private const int ShotTicks = 32_768;
    private const int TicksBetweenSamples = 16;

    public static Cumulants Measure(Experiment experiment, Setting setting, double time)
    {
        int rounds = experiment.Share(time / (ShotTicks * Paper.Tick * GaugeBatch.Lanes));
        var batches = experiment.Run(seed => OneBatch(experiment, setting, seed, rounds));
        return new Cumulants(
            Experiment.MeanOf(batches.Select(batch => batch.First)),
            Experiment.MeanOf(
                batches.Select(batch => batch.Second / CorrelatorTheory.Variance(setting.Kernel, 1, setting.Integration))),
            Experiment.MeanOf(batches.Select(batch => batch.Third * Math.Pow(Paper.Gamma * setting.Integration, 2))),
            Experiment.MeanOf(batches.Select(batch => 1 + batch.First * batch.Third / (3 * batch.Second * batch.Second))));
    }

    private static (double First, double Second, double Third) OneBatch(
        Experiment experiment, Setting setting, ulong seed, int rounds)
    {
        var correlator = new Correlator(
            new CorrelatorShape(Paper.Tick, Paper.Ideal.TauC, setting.Integration, Paper.Ideal.Mean, setting.Kernel));
        float[][] rows = [.. Enumerable.Range(0, 6).Select(_ => new float[ShotTicks])];
        double count = 0;
        double sum = 0;
        double squares = 0;
        double cubes = 0;
        AlarmExperiments.ForEachShot(experiment, new NoiseModel(), seed, rounds, ShotTicks, (_, samples) =>
        {
            for (int channel = 0; channel < 4; channel++)
            {
                float[] row = rows[channel];
                for (int tick = 0; tick < row.Length; tick++)
                {
                    row[tick] = samples[4 * tick + channel];
                }
            }

            correlator.Reset();
            correlator.Push(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]);
            foreach (float[] waveform in rows[4..])
            {
                for (int tick = Paper.Ticks(4 * setting.Integration); tick < ShotTicks; tick += TicksBetweenSamples)
                {
                    double value = waveform[tick];
                    count++;
                    sum += value;
                    squares += value * value;
                    cubes += value * value * value;
                }
            }
        });
        double mean = sum / count;
        return (mean, squares / count - mean * mean, cubes / count - 3 * mean * squares / count + 2 * mean * mean * mean);
    }
}
