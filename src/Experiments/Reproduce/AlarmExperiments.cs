using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>Rates and delays of alarms, by plain Monte Carlo with the gauge engine. All settings share the records.</summary>
internal static class AlarmExperiments
{
    private const int LongShotTicks = 16_384;

    /// <summary>
    /// The rate at which the survival of shots decays, from so many <paramref name="alarms"/> or <paramref name="maxTime"/>.
    /// </summary>
    public static Dictionary<Setting, Estimate> TerminationRates(
        Experiment experiment, NoiseModel noise, IReadOnlyList<Setting> settings, double alarms, double maxTime)
    {
        // Frequent alarms need few shots. The count comes from the theory, since stopping on the result would bias it.
        int[] rounds = [.. settings.Select(setting =>
        {
            double falseAlarms = 2 * Paper.Ideal.FalseAlarms(setting, Paper.Correction(setting.Kernel));
            double rate = ClosedForms.Continuous(noise, setting.ResponseTime, falseAlarms).Termination;
            double length = LongShotTicks * Paper.Tick;
            return experiment.Share(Math.Min(alarms / (1 - Math.Exp(-rate * length)), maxTime / length) / GaugeBatch.Lanes);
        })];

        var batches = experiment.Run(seed =>
        {
            var counts = new (long Alarms, long Ticks)[settings.Count];
            AlarmFinder[] finders = [.. settings.Select(setting => new AlarmFinder(setting))];
            ForEachShot(experiment, noise, seed, rounds.Max(), LongShotTicks, (round, samples) =>
            {
                for (int index = 0; index < finders.Length; index++)
                {
                    // A correlator starts at its mean, and needs some time to become as likely to cross as it ever will.
                    long settled = Paper.Ticks(4 * settings[index].ResponseTime);
                    long end = round < rounds[index] ? finders[index].FindIn(samples) ?? LongShotTicks : 0;
                    counts[index].Alarms += end > settled && end < LongShotTicks ? 1 : 0;
                    counts[index].Ticks += Math.Max(0, end - settled);
                }
            });
            return counts;
        });
        return settings.Index().ToDictionary(
            setting => setting.Item,
            setting => Estimate.Poisson(
                batches.Sum(batch => batch[setting.Index].Alarms),
                Paper.Tick * batches.Sum(batch => batch[setting.Index].Ticks)));
    }

    /// <summary>The mean time from an error of this kind to the alarm, over the shots that had no alarm before it.</summary>
    public static Dictionary<Setting, Estimate> Delays(
        Experiment experiment, Syndrome kind, IReadOnlyList<Setting> settings, double shots)
    {
        const double ErrorTime = 100;
        const double Length = 250;
        var noise = new NoiseModel { Injected = [new TimedError(new PauliError(kind, 1), ErrorTime)] };
        var batches = experiment.Run(seed =>
        {
            var sums = new (double Delay, int Count)[settings.Count];
            AlarmFinder[] finders = [.. settings.Select(setting => new AlarmFinder(setting))];
            ForEachShot(experiment, noise, seed, experiment.Share(shots / GaugeBatch.Lanes), Paper.Ticks(Length), (_, samples) =>
            {
                for (int index = 0; index < finders.Length; index++)
                {
                    double delay = ((finders[index].FindIn(samples) + 1) * Paper.Tick ?? Length) - ErrorTime;
                    sums[index] = delay > 0 ? (sums[index].Delay + delay, sums[index].Count + 1) : sums[index];
                }
            });
            return sums;
        });
        return settings.Index().ToDictionary(
            setting => setting.Item,
            setting => Experiment.MeanOf(batches.Select(batch => batch[setting.Index].Delay / batch[setting.Index].Count)));
    }

    /// <summary>Makes rounds of 16 shots, and hands each shot over with the number of its round.</summary>
    public static void ForEachShot(
        Experiment experiment, NoiseModel noise, ulong seed, int rounds, int ticks, Action<int, ReadOnlySpan<float>> take)
    {
        var batch = new GaugeBatch(new SimulationModel(Paper.Measurement, noise), seed, ticks);
        for (int round = 0; round < rounds; round++)
        {
            experiment.Cancellation.ThrowIfCancellationRequested();
            batch.Advance(ticks);
            for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
            {
                take(round, batch.Samples(lane));
                batch.Begin(lane, (ulong)(round + 1) * GaugeBatch.Lanes + (ulong)lane);
            }
        }
    }
}
