using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>
/// Measures several detectors on the same records of one simulated rig. The work is cut into fixed parts, so that a seed gives
/// the same results on any number of cores. Times are in the model's unit.
/// </summary>
/// <param name="Model">The rig's true physics.</param>
/// <param name="Seed">Fixes the records.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record DetectorMonteCarlo(SimulationModel Model, ulong Seed, CancellationToken Cancellation)
{
    private const int BlockTicks = SharedShot.BlockTicks;
    private const int ShotsPerPart = 240;

    // A stretch is long against the time that a detector needs to forget its start; so is the wait before an error.
    private const double StretchInTauM = 10_000;
    private const double WaitInTauM = 100;
    private const double LongestDelayInTauM = 500;

    // A second error that comes later than this is all but never in time to hide the first.
    private const double LongestGapInTauM = 90;

    /// <summary>The corner frequency of a one-pole amplifier on each channel.</summary>
    public double Bandwidth { get; init; } = double.PositiveInfinity;

    private double Tick => Model.Measurement.TickPeriod;

    /// <summary>
    /// False alarms per unit time of a model without noise, starting afresh after each. Each monitor runs for its own time.
    /// </summary>
    public Estimate[] FalseAlarms(IReadOnlyList<(MonitorSettings Settings, double Time)> monitors)
    {
        int blocks = Ticks(StretchInTauM) / BlockTicks;
        double timePerPart = Tick * blocks * BlockTicks * GaugeBatch.Lanes;
        int[] parts = [.. monitors.Select(monitor => (int)Math.Ceiling(monitor.Time / timePerPart))];
        AlarmTally[] tallies = [.. monitors.Select(_ => new AlarmTally())];
        InParts(parts.Max(), part =>
        {
            var running = Enumerable.Range(0, monitors.Count).Where(index => part < parts[index]);
            CountFalseAlarms(part, blocks, [.. running.Select(index => (monitors[index].Settings, tallies[index]))]);
        });
        return [.. tallies.Select(tally => tally.FalseAlarmsPerTick.Times(1 / Tick))];
    }

    /// <summary>The mean time from an error to its alarm. The errors are taken in turn.</summary>
    public Estimate[] Delays(IReadOnlyList<MonitorSettings> monitors, IReadOnlyList<PauliError> errors, int shots) =>
    [
        .. Run(monitors, shots, CountAlarm, (shot, number) =>
        {
            shot.Play(Ticks(WaitInTauM));
            shot.Engine.Inject(errors[number % errors.Count]);
            shot.Play(Ticks(LongestDelayInTauM));
        }).Select(tally => tally.MeanTicks.Times(Tick)),
    ];

    /// <summary>The false alarms before the first of the model's own errors, and the delay after it.</summary>
    public (Estimate FalseAlarms, Estimate Delay)[] UnderNoise(IReadOnlyList<MonitorSettings> monitors, int shots) =>
    [
        .. Run(monitors, shots, CountAlarm, (shot, _) =>
        {
            while (shot.Engine.Errors.Count == 0 && shot.AnyWithoutAlarm)
            {
                shot.Play(BlockTicks);
            }

            shot.Play(Ticks(LongestDelayInTauM));
        }).Select(tally => (tally.FalseAlarmsPerTick.Times(1 / Tick), tally.MeanTicks.Times(Tick))),
    ];

    /// <summary>
    /// The mean time after an error within which a second one can undo its syndrome without any alarm. The pairs are taken in
    /// turn, with gaps spread evenly. The rate of such pairs is this time times the rates of both errors.
    /// </summary>
    public Estimate[] BlindTimes(
        IReadOnlyList<MonitorSettings> monitors, IReadOnlyList<(PauliError First, PauliError Second)> pairs, int shots)
    {
        int wait = Ticks(WaitInTauM);
        int longest = Ticks(LongestGapInTauM);
        void Count(ErrorHistory _, DetectorUnderTest detector, AlarmTally tally)
        {
            if (detector.Ticks > wait)
            {
                tally.AddTime(detector.AlarmAfter is null ? longest : 0);
            }
        }

        var tallies = Run(monitors, shots, Count, (shot, number) =>
        {
            var (first, second) = pairs[number % pairs.Count];
            shot.Play(wait);
            shot.Engine.Inject(first);
            shot.Play((int)Math.Round((number + 0.5) / shots * longest));
            shot.Engine.Inject(second);
            shot.Play(wait / 2);
        });
        return [.. tallies.Select(tally => tally.MeanTicks.Times(Tick))];
    }

    /// <summary>One record, block by block, as calibration reads a recording.</summary>
    public IEnumerable<(bool Starts, Signals Steps)> Record(double time)
    {
        var engine = Model.CreateEngine(~Seed);
        var amplifier = NewAmplifier();
        var block = new float[4 * BlockTicks];
        var steps = Signals.Allocate(4).Slice(0, BlockTicks);
        while (engine.Tick * Tick < time)
        {
            engine.Fill(block);
            amplifier.Pass(block);
            for (int sample = 0; sample < block.Length; sample++)
            {
                steps[sample % 4][sample / 4] = block[sample];
            }

            yield return (engine.Tick == BlockTicks, steps);
        }
    }

    // A second error may hide the first, so only shots with one are timed.
    private static void CountAlarm(ErrorHistory errors, DetectorUnderTest detector, AlarmTally tally)
    {
        long clean = errors.Count > 0 ? errors.FirstTick : long.MaxValue;
        tally.AddErrorFree(Math.Min(detector.Ticks, clean), endedInAlarm: detector.AlarmAfter <= clean);
        if (errors.Count == 1 && detector.Ticks > clean)
        {
            tally.AddTime(detector.Ticks - clean);
        }
    }

    // One stretch in each vector lane, with a detector for each lane and monitor.
    private void CountFalseAlarms(int part, int blocks, (MonitorSettings Settings, AlarmTally Tally)[] monitors)
    {
        var batch = new GaugeBatch(Model, SplitMix.For(Seed, (ulong)part).Next(), BlockTicks);
        RigAmplifier[] amplifiers = [.. Enumerable.Range(0, GaugeBatch.Lanes).Select(_ => NewAmplifier())];
        var runs = (
            from lane in Enumerable.Range(0, GaugeBatch.Lanes)
            from monitor in monitors
            select (Lane: lane, Detector: new DetectorUnderTest(monitor.Settings), monitor.Tally)).ToList();
        runs.ForEach(run => run.Detector.Start());
        for (int block = 1; block <= blocks; block++)
        {
            Cancellation.ThrowIfCancellationRequested();
            batch.Advance(BlockTicks);
            for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
            {
                amplifiers[lane].Pass(batch.Samples(lane));
            }

            foreach (var (lane, detector, tally) in runs)
            {
                detector.Feed(batch.Samples(lane));
                if (detector.AlarmAfter is not null || block == blocks)
                {
                    tally.AddErrorFree(detector.Ticks, endedInAlarm: detector.AlarmAfter is not null);
                    detector.Start();
                }
            }
        }
    }

    private AlarmTally[] Run(
        IReadOnlyList<MonitorSettings> monitors, int shots, Action<ErrorHistory, DetectorUnderTest, AlarmTally> count,
        Action<SharedShot, int> play)
    {
        AlarmTally[] tallies = [.. monitors.Select(_ => new AlarmTally())];
        InParts((shots + ShotsPerPart - 1) / ShotsPerPart, part =>
        {
            var shot = new SharedShot(Model.CreateEngine(Seed), monitors);
            for (int number = part * ShotsPerPart; number < Math.Min(shots, (part + 1) * ShotsPerPart); number++)
            {
                Cancellation.ThrowIfCancellationRequested();
                shot.Begin((ulong)number, NewAmplifier());
                play(shot, number);
                foreach (var (detector, tally) in shot.Detectors.Zip(tallies))
                {
                    count(shot.Engine.Errors, detector, tally);
                }
            }
        });
        return tallies;
    }

    public void InParts(int parts, Action<int> work)
    {
        int cores = Environment.ProcessorCount;
        var options = new ParallelOptions { CancellationToken = Cancellation, MaxDegreeOfParallelism = cores };
        Parallel.For(0, parts, options, work);
    }

    private int Ticks(double inTauM) => (int)Math.Round(inTauM * Model.Measurement.TauM.Mean / Tick);

    private RigAmplifier NewAmplifier() => new(Bandwidth, Tick);
}
