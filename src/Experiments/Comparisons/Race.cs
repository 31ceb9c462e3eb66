using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Emulator;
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
internal sealed record Race(SimulationModel Model, ulong Seed, CancellationToken Cancellation)
{
    private const int BlockTicks = 256;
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
    /// False alarms per unit time of a model without noise, starting afresh after each. Each entrant listens for its own time.
    /// </summary>
    public Estimate[] FalseAlarms(IReadOnlyList<(MonitorSettings Settings, double Time)> entrants)
    {
        int blocks = Ticks(StretchInTauM) / BlockTicks;
        int[] parts =
            [.. entrants.Select(entrant => (int)Math.Ceiling(entrant.Time / (Tick * blocks * BlockTicks * GaugeBatch.Lanes)))];
        RaceTally[] tallies = [.. entrants.Select(_ => new RaceTally())];
        InParts(parts.Max(), part =>
        {
            var batch = new GaugeBatch(Model, SplitMix.For(Seed, (ulong)part).Next(), BlockTicks);
            Amplifier[] amplifiers = [.. Enumerable.Repeat(NewAmplifier(), GaugeBatch.Lanes)];
            var listeners = (
                from lane in Enumerable.Range(0, GaugeBatch.Lanes)
                from index in Enumerable.Range(0, entrants.Count)
                where part < parts[index]
                select (Lane: lane, Index: index, Contender: new Contender(entrants[index].Settings))).ToList();
            listeners.ForEach(listener => listener.Contender.Start());
            for (int block = 1; block <= blocks; block++)
            {
                Cancellation.ThrowIfCancellationRequested();
                batch.Advance(BlockTicks);
                for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
                {
                    Amplify(ref amplifiers[lane], batch.Samples(lane));
                }

                foreach (var (lane, index, contender) in listeners)
                {
                    contender.Listen(batch.Samples(lane));
                    if (contender.AlarmAfter is not null || block == blocks)
                    {
                        tallies[index].AddQuiet(contender.Heard, endedInAlarm: contender.AlarmAfter is not null);
                        contender.Start();
                    }
                }
            }
        });
        return [.. tallies.Select(tally => tally.FalseAlarmsPerTick.Times(1 / Tick))];
    }

    /// <summary>The mean time from an error to its alarm. The errors are taken in turn.</summary>
    public Estimate[] Delays(IReadOnlyList<MonitorSettings> entrants, IReadOnlyList<PauliError> errors, int shots) =>
    [
        .. Run(entrants, shots, CountAlarm, (shot, number) =>
        {
            shot.Play(Ticks(WaitInTauM));
            shot.Engine.Inject(errors[number % errors.Count]);
            shot.Play(Ticks(LongestDelayInTauM));
        }).Select(tally => tally.MeanTicks.Times(Tick)),
    ];

    /// <summary>The false alarms before the first of the model's own errors, and the delay after it.</summary>
    public (Estimate FalseAlarms, Estimate Delay)[] UnderNoise(IReadOnlyList<MonitorSettings> entrants, int shots) =>
    [
        .. Run(entrants, shots, CountAlarm, (shot, _) =>
        {
            while (shot.Engine.Errors.Count == 0 && shot.AnyListens)
            {
                shot.Play(BlockTicks);
            }

            shot.Play(Ticks(LongestDelayInTauM));
        }).Select(tally => (tally.FalseAlarmsPerTick.Times(1 / Tick), tally.MeanTicks.Times(Tick))),
    ];

    /// <summary>
    /// The mean time after an error within which a second one can undo its syndrome without any alarm. The pairs are taken in turn,
    /// with gaps spread evenly; the rate of such pairs is this time times the rates of both errors.
    /// </summary>
    public Estimate[] BlindTimes(
        IReadOnlyList<MonitorSettings> entrants, IReadOnlyList<(PauliError First, PauliError Second)> pairs, int shots)
    {
        int wait = Ticks(WaitInTauM);
        int longest = Ticks(LongestGapInTauM);
        void Count(ErrorHistory _, Contender contender, RaceTally tally)
        {
            if (contender.Heard > wait)
            {
                tally.AddTime(contender.AlarmAfter is null ? longest : 0);
            }
        }

        var tallies = Run(entrants, shots, Count, (shot, number) =>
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
            Amplify(ref amplifier, block);
            for (int sample = 0; sample < block.Length; sample++)
            {
                steps[sample % 4][sample / 4] = block[sample];
            }

            yield return (engine.Tick == BlockTicks, steps);
        }
    }

    // A second error may hide the first, so only shots with one are timed.
    private static void CountAlarm(ErrorHistory errors, Contender contender, RaceTally tally)
    {
        long clean = errors.Count > 0 ? errors.FirstTick : long.MaxValue;
        tally.AddQuiet(Math.Min(contender.Heard, clean), endedInAlarm: contender.AlarmAfter <= clean);
        if (errors.Count == 1 && contender.Heard > clean)
        {
            tally.AddTime(contender.Heard - clean);
        }
    }

    private RaceTally[] Run(
        IReadOnlyList<MonitorSettings> entrants, int shots, Action<ErrorHistory, Contender, RaceTally> count, Action<Shot, int> play)
    {
        RaceTally[] tallies = [.. entrants.Select(_ => new RaceTally())];
        InParts((shots + ShotsPerPart - 1) / ShotsPerPart, part =>
        {
            var shot = new Shot(this, [.. entrants.Select(settings => new Contender(settings))]);
            for (int number = part * ShotsPerPart; number < Math.Min(shots, (part + 1) * ShotsPerPart); number++)
            {
                Cancellation.ThrowIfCancellationRequested();
                shot.Begin((ulong)number);
                play(shot, number);
                foreach (var (contender, tally) in shot.Contenders.Zip(tallies))
                {
                    count(shot.Engine.Errors, contender, tally);
                }
            }
        });
        return tallies;
    }

    private void InParts(int parts, Action<int> work) => Parallel.For(
        0, parts, new ParallelOptions { CancellationToken = Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, work);

    private int Ticks(double inTauM) => (int)Math.Round(inTauM * Model.Measurement.TauM.Mean / Tick);

    private Amplifier NewAmplifier() => new(Vector128.Create((float)(2 * Math.PI * Bandwidth * Tick)));

    private void Amplify(ref Amplifier amplifier, Span<float> samples)
    {
        foreach (ref var tick in MemoryMarshal.Cast<float, Vector128<float>>(double.IsFinite(Bandwidth) ? samples : default))
        {
            tick = amplifier.Pass(tick);
        }
    }

    private sealed class Shot(Race race, Contender[] contenders)
    {
        private readonly float[] block = new float[4 * BlockTicks];
        private Amplifier amplifier;

        public IShotEngine Engine { get; } = race.Model.CreateEngine(race.Seed);

        public Contender[] Contenders => contenders;

        public bool AnyListens => Array.Exists(contenders, contender => contender.AlarmAfter is null);

        public void Begin(ulong number)
        {
            amplifier = race.NewAmplifier();
            Engine.Begin(number);
            Array.ForEach(contenders, contender => contender.Start());
        }

        /// <summary>Plays these ticks, or until all have raised their alarms.</summary>
        public void Play(int ticks)
        {
            for (int left = ticks; left > 0 && AnyListens; left -= BlockTicks)
            {
                var samples = block.AsSpan(0, 4 * Math.Min(left, BlockTicks));
                Engine.Fill(samples);
                race.Amplify(ref amplifier, samples);
                foreach (var contender in contenders)
                {
                    contender.Listen(samples);
                }
            }
        }
    }
}
