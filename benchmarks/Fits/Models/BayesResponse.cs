using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Fits;

/// <summary>Fits <see cref="ResponseFit"/> to the Bayesian detector's mean time from an error to its alarm.</summary>
internal static class BayesResponse
{
    private const int ShotsAtAPoint = 1600;
    private const int BlockTicks = 64;

    // The error comes this long into the shot, in τm, when the ratio has reached its usual level.
    private const double ErrorTime = 50;
    private static readonly double[] Efficiencies = [0.2, 0.35, 0.5, 0.75, 1];
    private static readonly double[] Steps = [0.01, 0.05, 0.2];
    private static readonly double[] Thresholds = [1e3, 1e5, 1e7];
    private static readonly Syndrome[] Errors = [Syndrome.X, Syndrome.Y, Syndrome.Z];

    public static IEnumerable<FitProblem> Simulate(Sampling sampling)
    {
        var grid =
            from rig in SimulatedRig.Grid(Efficiencies, Steps)
            from threshold in Thresholds
            from error in Errors
            select (Rig: rig, Threshold: threshold, Error: error);
        int shots = sampling.Scale(ShotsAtAPoint);
        var points = sampling.Run(grid, (point, seed) => Simulate(point.Rig, point.Threshold, point.Error, shots, seed));

        var source = ResponseFit.Default;
        Constant[] constants =
        [
            new(nameof(source.Baseline), source.Baseline),
            new(nameof(source.Gain), source.Gain),
            new(nameof(source.StepLoss), source.StepLoss),
            new(nameof(source.StepLossPerEta), source.StepLossPerEta),
        ];
        return [new FitProblem(nameof(ResponseFit), constants, points)];
    }

    /// <summary>Times this error on each qubit in turn. Shots with a false alarm before their error are left out.</summary>
    public static FitPoint Simulate(SimulatedRig rig, double threshold, Syndrome error, int shots, ulong seed)
    {
        var detector = new DetectorSettings { Kind = DetectorKind.Bayes, Threshold = threshold };
        var processor = rig.CreateProcessor(detector);
        var engine = rig.CreateEngine(seed);
        float[] beforeError = new float[4 * (int)(ErrorTime / rig.Step)];
        List<double> delays = [];
        for (int shot = 0; shot < shots; shot++)
        {
            engine.Begin((ulong)shot);
            processor.BeginShot();
            if (!RaisesAlarm(engine, processor, beforeError))
            {
                delays.Add(rig.Step * TicksToAlarm(engine, processor, new PauliError(error, 1 + (shot % 4))));
            }
        }

        var design = BayesDesign.Choose(rig.Measurement, detector, rig.Step);
        return new FitPoint(
            $"{rig}, H {threshold:G3}, {error}",
            Measured.Mean(delays),
            fit => BayesTheory.ResponseTime(design, error, new ResponseFit(fit[0], fit[1], fit[2], fit[3])));
    }

    private static long TicksToAlarm(IShotEngine engine, SignalProcessor processor, PauliError error)
    {
        long errorTick = engine.Tick;
        engine.Inject(error);
        float[] block = new float[4 * BlockTicks];
        while (!RaisesAlarm(engine, processor, block))
        {
            // The ratio grows without bound after an error, so the alarm comes.
        }

        return (long)processor.Finding.Tick + 1 - errorTick;
    }

    private static bool RaisesAlarm(IShotEngine engine, SignalProcessor processor, float[] block)
    {
        engine.Fill(block);
        int position = 0;
        return processor.TryFind(SimulatedRig.Raw(block), ref position, block.Length / 4);
    }
}
