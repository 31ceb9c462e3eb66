using System.Globalization;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Experiments.Sweeps;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.BreakEven;

/// <summary>
/// Measures <see cref="BreakEvenCurve"/>s by a sweep, with the detector set for each physical rate. Theory fixes the shots
/// beforehand, since stopping at a count of errors would bias the rates.
/// </summary>
internal sealed record BreakEvenRun
{
    private const double LeastRatePerTauM = 1e-9;
    private const double MostRatePerTauM = 0.1;

    // The logical errors that each point aims for, and the longest that one is simulated. Three qubits cost far less.
    private const double NineQubitErrors = 3000;
    private const double NineQubitTauM = 1.2e6;
    private const double ThreeQubitErrors = 100_000;
    private const double ThreeQubitTauM = 2e6;

    // Of the break-even point by the law, which lies low: three errors in a response time are no worse than two.
    private static readonly double[] SharesOfBreakEven = [0.3, 0.5, 0.75, 1.1, 1.6, 2.3, 3.3];
    private static readonly double[] ThreeQubitRatesPerTauM = [0.001, 0.002, 0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15];

    /// <summary>The physical rates. By default they lie around the break-even point that theory expects.</summary>
    public IReadOnlyList<double>? Rates { get; init; }

    /// <summary>Multiplies the simulated time.</summary>
    public double Effort { get; init; } = 1;

    public ulong Seed { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Works out the points, without simulating them.</summary>
    /// <param name="setups">One for each curve. Its noise, its storage time and the detector's target are replaced.</param>
    /// <exception cref="ArgumentException">The settings are impossible.</exception>
    public SweepPlan Plan(IEnumerable<MemorySetup> setups)
    {
        var points = setups.SelectMany(setup => (Rates ?? DefaultRates(setup)).Order().Select(rate => Point(setup, rate)));
        return new SweepPlan(["rate", "code", "kind"], "", [.. points]) { Seed = Seed, Threads = Threads };
    }

    public static List<BreakEvenCurve> Measure(SweepPlan plan, IProgress<double>? progress, CancellationToken cancellation)
    {
        var results = new SweepResults(plan.Keys, plan.Settings) { Format = plan.Format };
        SweepRunner.Run(plan, results, save: _ => { }, progress, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return
        [
            .. from pair in plan.Points.Zip(results.Totals)
               let monitor = pair.First.Monitor
               group Measured(pair.Second, monitor.Detector) by (monitor.Code, monitor.Detector.Kind) into curve
               select new BreakEvenCurve(curve.Key.Code, curve.Key.Kind, [.. curve]),
        ];
    }

    private static RatePoint Measured(SweepRow row, DetectorSettings detector) => new(
        double.Parse(row.Values[0], CultureInfo.InvariantCulture),
        detector.Integration,
        CorrectionMeasures.ResponseTime.Of(row),
        CorrectionMeasures.LogicalErrorRate.Of(row));

    // Each code gets the errors that it protects from.
    private static MemorySetup Tuned(MemorySetup setup, double rate) =>
        setup.With(setup.Code.Protects == Syndrome.X ? new NoiseModel { XRate = rate } : NoiseModel.Depolarising(rate)).Advised();

    private static double[] DefaultRates(MemorySetup setup)
    {
        double tauM = setup.Monitor.Measurement.TauM.Mean;
        if (!setup.Code.HasReadout)
        {
            return Array.ConvertAll(ThreeQubitRatesPerTauM, rate => Significant.Round(rate / tauM, 2));
        }

        bool IsWorse(double rate) => Tuned(setup, rate).RateByLaw > rate;
        double expected = Roots.Bisect(IsWorse, LeastRatePerTauM / tauM, MostRatePerTauM / tauM, tolerance: 0.05);
        return Array.ConvertAll(SharesOfBreakEven, share => Significant.Round(share * expected, 2));
    }

    private SweepPoint Point(MemorySetup setup, double rate)
    {
        var tuned = Tuned(setup.Faultless(), rate);
        var (errors, longest) = setup.Code.HasReadout ? (NineQubitErrors, NineQubitTauM) : (ThreeQubitErrors, ThreeQubitTauM);
        double time = Math.Min(errors / tuned.RateByLaw, longest * setup.Monitor.Measurement.TauM.Mean);
        double storage = tuned.StorageForRate;
        var (monitor, rig) = tuned.WithStorage(storage);
        string[] values = [SweepFile.Text(rate), setup.Code.Name, monitor.Detector.Kind.ToString()];
        long shots = (long)Math.Ceiling(Effort * time / storage);
        var point = new SweepPoint(values, monitor, rig, IdealElectronics: true) { Shots = shots };

        // Impossible settings are refused at the start.
        point.Run(default, CancellationToken.None);
        return point;
    }
}
