using SyndromeMonitor.Decoder;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>What one corrector made of single errors of one kind. The delay is in τm, and of those that were undone.</summary>
internal sealed record SingleErrorScore(Estimate Delay, long Undone, long Errors);

/// <summary>
/// Measures several correctors on the same records. The work is cut into fixed parts, so that a seed gives the same results on
/// any number of cores. Times are in τm.
/// </summary>
internal sealed class CorrectorMonteCarlo(ComparisonPlan plan, IReadOnlyList<MonitorSettings> monitors)
{
    /// <summary>An error that is not undone by then is taken to stay.</summary>
    public const double LongestDelay = 1000;

    private const int BlockTicks = 128;
    private const int StretchesPerPart = 16;
    private const int ShotsPerPart = 96;

    // A stretch is long against the time that a detector needs to forget its start; so is the wait before an error.
    private const double Stretch = 4000;
    private const double Wait = 100;

    /// <summary>The false corrections per τm on error-free records. Each monitor runs for its own time.</summary>
    public Estimate[] FalseCorrections()
    {
        int ticks = Ticks(Stretch);
        int[] parts = [.. monitors.Select(monitor => (int)Math.Ceiling(plan.TimeFor(monitor) / (Stretch * StretchesPerPart)))];
        long[] counts = new long[monitors.Count];
        plan.MonteCarlo.InParts(parts.Max(), part =>
        {
            var engine = plan.Model.CreateEngine(~plan.Seed, ticks);
            int[] running = [.. Enumerable.Range(0, monitors.Count).Where(index => part < parts[index])];
            var correctors = Array.ConvertAll(running, index => new CorrectorUnderTest(monitors[index]));
            for (int stretch = 0; stretch < StretchesPerPart; stretch++)
            {
                Begin(engine, correctors, (part * StretchesPerPart) + stretch);
                Play(engine, correctors, ticks);
                foreach (var (index, corrector) in running.Zip(correctors))
                {
                    Interlocked.Add(ref counts[index], corrector.FalseCorrections);
                }
            }
        });
        return [.. counts.Zip(parts, (count, own) => Estimate.Poisson(count, plan.Tick * ticks * StretchesPerPart * own))];
    }

    /// <summary>Puts one of the errors into each shot, in turn.</summary>
    public SingleErrorScore[] Undo(IReadOnlyList<PauliError> errors, int shots)
    {
        AlarmTally[] tallies = [.. monitors.Select(_ => new AlarmTally())];
        long[] timed = new long[monitors.Count];
        plan.MonteCarlo.InParts((shots + ShotsPerPart - 1) / ShotsPerPart, part =>
        {
            var engine = plan.Model.CreateEngine(SplitMix.For(plan.Seed, (ulong)errors[0].Kind).Next(), Ticks(2 * Wait));
            CorrectorUnderTest[] correctors = [.. monitors.Select(settings => new CorrectorUnderTest(settings))];
            for (int shot = part * ShotsPerPart; shot < Math.Min(shots, (part + 1) * ShotsPerPart); shot++)
            {
                Begin(engine, correctors, shot);
                PlayError(engine, correctors, errors[shot % errors.Count]);
                foreach (var (index, corrector) in correctors.Index())
                {
                    Interlocked.Add(ref timed[index], corrector.IsTimed ? 1 : 0);
                    if (corrector.UndoneAfter is { } ticks)
                    {
                        tallies[index].AddTime(ticks);
                    }
                }
            }
        });
        return [.. tallies.Zip(timed, (tally, all) => new SingleErrorScore(tally.MeanTicks.Times(plan.Tick), tally.Times, all))];
    }

    private void Begin(IShotEngine engine, CorrectorUnderTest[] correctors, int shot)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        engine.Begin((ulong)shot);
        Array.ForEach(correctors, corrector => corrector.Start());
    }

    private void PlayError(IShotEngine engine, CorrectorUnderTest[] correctors, PauliError error)
    {
        Play(engine, correctors, Ticks(Wait));
        engine.Inject(error);
        Array.ForEach(correctors, corrector => corrector.Expect(error));
        while (engine.Tick < Ticks(Wait + LongestDelay) && Array.FindAll(correctors, one => one.IsWaiting) is [_, ..] waiting)
        {
            Play(engine, waiting, BlockTicks);
        }
    }

    private void Play(IShotEngine engine, CorrectorUnderTest[] correctors, int ticks)
    {
        Span<float> block = stackalloc float[plan.Code.ChannelCount * BlockTicks];
        for (int left = ticks; left > 0; left -= BlockTicks)
        {
            var samples = block[..(plan.Code.ChannelCount * Math.Min(left, BlockTicks))];
            engine.Fill(samples);
            foreach (var corrector in correctors)
            {
                corrector.Feed(samples);
            }
        }
    }

    private int Ticks(double time) => (int)Math.Round(time / plan.Tick);
}
