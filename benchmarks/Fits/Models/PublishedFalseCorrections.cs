using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Fits;

/// <summary>Fits <see cref="ParityLaw"/> and <see cref="TripleLaw"/> to the commands that error-free signals get.</summary>
internal static class PublishedFalseCorrections
{
    private const int AlarmsAtAPoint = 400;
    private const int MostSteps = 100_000_000;
    private static readonly double[] Efficiencies = [0.3, 0.55, 1];

    // The longer the step, the rarer the false alarms that there is time to count.
    private static readonly (double Step, double[] Rates)[] Runs =
        [(0.02, [1e-3, 1e-4]), (0.12, [1e-3, 1e-4, 1e-5]), (0.5, [1e-3, 3e-5, 1e-6])];

    private static readonly double[][] Thresholds =
    [
        [-0.5, 0.72, -0.39], [-0.2, 0.3, -0.2], [-0.8, 0.5, -0.1], [-0.3, 0.9, -0.6], [-0.7, 0, -0.7],
        [-0.6, 0.8, 0], [-0.05, 0.6, -0.3], [-0.75, 0.9, -0.25], [-0.4, -0.3, -0.4],
    ];

    private static readonly (double Band, double OfBestTauC)[] Bands =
        [(0, 1), (0.25, 1), (0.56, 1), (0.8, 1), (0.4, 0.5), (0.6, 2)];

    public static IEnumerable<FitProblem> Simulate(Sampling sampling)
    {
        var parities = sampling.Run(Runs, (run, seed) => Parities(new SimulatedRig(1, run.Step), run.Rates, sampling, seed));
        var parity = ParityLaw.Fitted;
        yield return new FitProblem(
            "ParityLaw.Fitted",
            [
                new(nameof(parity.Reach), parity.Reach),
                new(nameof(parity.Corner), parity.Corner),
                new(nameof(parity.CornerOvershoot), parity.CornerOvershoot),
            ],
            [.. parities.SelectMany(points => points)]);

        var triples = sampling.Run(
            from efficiency in Efficiencies from run in Runs select (Rig: new SimulatedRig(efficiency, run.Step), run.Rates),
            (run, seed) => Triples(run.Rig, run.Rates, sampling, seed));
        var triple = TripleLaw.Fitted;
        yield return new FitProblem(
            "TripleLaw.Fitted",
            [
                new(nameof(triple.Constant), triple.Constant),
                new(nameof(triple.Memory), triple.Memory),
                new(nameof(triple.Reach), triple.Reach),
                new(nameof(triple.SkewWeight), triple.SkewWeight),
                new(nameof(triple.TailWeight), triple.TailWeight),
            ],
            [.. triples.SelectMany(points => points)]);
    }

    public static FitPoint[] Parities(SimulatedRig rig, double[] rates, Sampling sampling, ulong seed)
    {
        var detectors =
            from rate in rates
            from thresholds in Thresholds
            select new DetectorSettings { Thresholds = thresholds, FalseAlarmRate = rate };
        return Count(Code.BitFlip3, rig, detectors, sampling, seed, (design, commands) => new FitPoint(
            $"dt {rig.Step}, {string.Join(' ', design.Setup.Detector.Thresholds!)}, Tc {design.Integration:F2}",
            commands,
            fit => new ParityLaw(fit[0], fit[1], fit[2])
                .CommandRate((ParityThresholds)design.Rule, design.Noise, design.Integration)));
    }

    public static FitPoint[] Triples(SimulatedRig rig, double[] rates, Sampling sampling, ulong seed)
    {
        double bestTauC = TripleStatistics.BestTauC(new CorrectorSetup(Code.BaconShor9, rig.Measurement, new(), rig.Step));
        var detectors =
            from rate in rates
            from choice in Bands
            select new DetectorSettings { Band = choice.Band, TauC = choice.OfBestTauC * bestTauC, FalseAlarmRate = rate };
        return Count(Code.BaconShor9, rig, detectors, sampling, seed, (design, commands) => new FitPoint(
            $"{rig}, {design.Setup.Detector.Band}, τc {design.TauC:F2}, Tc {design.Integration:F0}",
            commands,
            fit => new TripleLaw(fit[0], fit[1], fit[2], fit[3], fit[4])
                .CommandRate(design.Setup.Detector.Band!.Value, design.TauC, design.Noise, design.Integration)));
    }

    // All share a record, and each leaves it once it should have had enough false alarms.
    private static FitPoint[] Count(
        Code code, SimulatedRig rig, IEnumerable<DetectorSettings> detectors, Sampling sampling, ulong seed,
        Func<PublishedDesign, Measured, FitPoint> point)
    {
        CommandCounter[] counters =
        [
            .. from detector in detectors
               let steps = sampling.Statistics * Math.Min(AlarmsAtAPoint / (detector.FalseAlarmRate!.Value * rig.Step), MostSteps)
               select new CommandCounter(PublishedDesign.Choose(new(code, rig.Measurement, detector, rig.Step)), steps),
        ];
        var record = new ErrorFreeRecord(code, rig, seed);
        while (!Array.TrueForAll(counters, counter => counter.IsDone))
        {
            var steps = record.Next();
            Array.ForEach(counters, counter => counter.Add(steps));
        }

        return [.. counters.Where(counter => counter.Rate.Value > 0).Select(counter => point(counter.Design, counter.Rate))];
    }
}
