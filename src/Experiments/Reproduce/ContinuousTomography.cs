using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>
/// Process tomography of the logical qubit under continuous measurement, given no alarm. The full engine feeds the monitor's
/// decoder with one set of shots that has no jump and another that has exactly two, each weighted by its probability. A single
/// jump never ends in the code space, and three or more matter only at higher order in the rates.
/// </summary>
internal sealed class ContinuousTomography
{
    private const int Checkpoints = 12;
    private const double Interval = 20;
    private const double Duration = Checkpoints * Interval;

    // By then the pairs that are still to be caught have stopped growing in number, at the longest response time.
    private const double SteadyFrom = 80;
    private readonly IReadOnlyList<Setting> settings;
    private readonly Tomogram[][][] batches;

    public ContinuousTomography(
        Experiment experiment, NoiseModel noise, IReadOnlyList<Setting> settings, double pairShots, double jumpFreeShots)
    {
        Noise = noise;
        this.settings = settings;
        batches = experiment.Run(seed =>
        {
            var batch = new Batch(noise, settings, seed);
            var random = new SplitMix(seed);
            int jumpFree = experiment.Share(jumpFreeShots);
            int paired = experiment.Share(pairShots);
            for (int shot = 0; shot < jumpFree + paired; shot++)
            {
                experiment.Cancellation.ThrowIfCancellationRequested();
                if (shot < jumpFree)
                {
                    batch.RunShot((ulong)shot, [], 1.0 / jumpFree);
                }
                else if (batch.Pairs.Draw(ref random, Duration) is var (jumps, weight))
                {
                    batch.RunShot((ulong)shot, jumps, weight / paired);
                }
            }

            return batch.Sums;
        });
    }

    public static IEnumerable<double> Times => Enumerable.Range(1, Checkpoints).Select(checkpoint => checkpoint * Interval);

    public NoiseModel Noise { get; }

    /// <summary>Any figure of the process, with the jackknife's interval over the batches.</summary>
    public Estimate Measure(Setting setting, Func<ProcessHistory, double> figure)
    {
        int index = settings.ToList().IndexOf(setting);
        double Without(int leftOut)
        {
            var kept = batches.Where((_, batch) => batch != leftOut).ToList();
            var points = Times.Select(time => (Time: time, Tomogram: new Tomogram())).ToList();
            for (int checkpoint = 0; checkpoint < Checkpoints; checkpoint++)
            {
                kept.ForEach(batch => points[checkpoint].Tomogram.Add(batch[index][checkpoint], 1.0 / kept.Count));
            }

            return figure(new ProcessHistory(points, SteadyFrom));
        }

        double all = Without(-1);
        var spread =
            Experiment.MeanOf(Enumerable.Range(0, batches.Length).Select(batch => (batches.Length - 1) * (all - Without(batch))));
        return new Estimate(all, all + spread.Low - spread.Value, all + spread.High - spread.Value);
    }

    private sealed class Batch(NoiseModel noise, IReadOnlyList<Setting> settings, ulong seed)
    {
        private readonly FullEngine engine = new(Paper.Measurement, noise, seed) { RandomJumps = false };
        private readonly AlarmFinder[] finders = [.. settings.Select(setting => new AlarmFinder(setting))];
        private readonly float[] samples = new float[4 * Paper.Ticks(Interval)];

        public JumpPairs Pairs { get; } = new(noise);

        /// <summary>By setting, then by checkpoint.</summary>
        public Tomogram[][] Sums { get; } = [.. settings.Select(_ => Times.Select(_ => new Tomogram()).ToArray())];

        public void RunShot(ulong shot, ReadOnlySpan<Jump> jumps, double weight)
        {
            engine.Begin(shot);
            Array.ForEach(finders, finder => finder.Begin());
            for (int checkpoint = 0; checkpoint < Checkpoints && finders.Any(finder => finder.Alarm is null); checkpoint++)
            {
                Span<float> rest = samples;
                for (; !jumps.IsEmpty && jumps[0].Tick < engine.Tick + rest.Length / 4; jumps = jumps[1..])
                {
                    int before = 4 * (int)(jumps[0].Tick - engine.Tick);
                    engine.Fill(rest[..before]);
                    rest = rest[before..];
                    weight *= jumps[0].Apply(engine);
                }

                engine.Fill(rest);
                Array.ForEach(finders, finder => finder.Feed(samples));

                // Until its second jump, a shot stands for nothing that the shots without jumps do not.
                if (jumps.IsEmpty)
                {
                    Add(checkpoint, weight * Math.Exp(-Pairs.TotalRate * engine.Tick * Paper.Tick));
                }
            }
        }

        private void Add(int checkpoint, double weight)
        {
            var tomogram = Tomogram.Of(engine.State);
            for (int index = 0; index < finders.Length; index++)
            {
                Sums[index][checkpoint].Add(tomogram, finders[index].Alarm is null ? weight : 0);
            }
        }
    }
}
