using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>Runs every simulation of the reproduction, and holds the results.</summary>
internal sealed class PaperRuns
{
    // The experiments' shares of the run time add up to this.
    private const int TotalCost = 100;
    private readonly Experiment whole;
    private readonly IProgress<double>? progress;
    private int experiments;
    private int costDone;

    /// <summary>Reports its progress from 0 to 1.</summary>
    public PaperRuns(ulong seed, double effort, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        whole = new Experiment(seed, effort, Cancellation: cancellation);
        this.progress = progress;
        Setting[] both = [.. Paper.Exponential, .. Paper.Rectangular];
        var dephasing = new NoiseModel { Dephasing = Paper.OnQubits(1, 2) };

        FalseAlarms = AlarmExperiments.TerminationRates(Next(14), new NoiseModel(), both, alarms: 10_000, maxTime: 1.2e8)
            .ToDictionary(rate => rate.Key, rate => rate.Value.Times(0.5));
        DephasedTermination = AlarmExperiments.TerminationRates(Next(2), dephasing, both, alarms: 10_000, maxTime: 1e8);
        XDelays = AlarmExperiments.Delays(Next(1), Syndrome.X, Paper.Exponential, shots: 20_000);
        YDelays = AlarmExperiments.Delays(Next(1), Syndrome.Y, Paper.Exponential, shots: 20_000);
        Cumulants = new[] { Paper.Example, Setting.Rectangular(2 * Paper.Example.Integration) }
            .ToDictionary(setting => setting.Kernel, setting => Reproduce.Cumulants.Measure(Next(3), setting, time: 2e7));

        ContinuousTomography Tomography(int cost, NoiseModel noise, double pairShots, double jumpFreeShots = 3000) =>
            new(Next(cost), noise, Paper.Exponential, pairShots, jumpFreeShots);
        Dephasing = Tomography(10, dephasing, 20_000);
        PauliY = Tomography(9, new NoiseModel { YRate = Paper.OnQubits(1, 2) }, 20_000);
        Relaxation13 = Tomography(10, new NoiseModel { Relaxation = Paper.OnQubits(1, 3) }, 24_000);
        Relaxation12 = Tomography(25, new NoiseModel { Relaxation = Paper.OnQubits(1, 2) }, 60_000, 6000);
        Relaxation14 = Tomography(10, new NoiseModel { Relaxation = Paper.OnQubits(1, 4) }, 24_000);
        Depolarising = Tomography(12, NoiseModel.Depolarising(Paper.NoiseRate / 4), 30_000);
    }

    /// <summary>Of one correlator.</summary>
    public IReadOnlyDictionary<Setting, Estimate> FalseAlarms { get; }

    /// <summary>With qubits 1 and 2 dephasing.</summary>
    public IReadOnlyDictionary<Setting, Estimate> DephasedTermination { get; }

    public IReadOnlyDictionary<Setting, Estimate> XDelays { get; }

    public IReadOnlyDictionary<Setting, Estimate> YDelays { get; }

    public IReadOnlyDictionary<CorrelatorKernel, Cumulants> Cumulants { get; }

    /// <summary>Of qubits 1 and 2.</summary>
    public ContinuousTomography Dephasing { get; }

    /// <summary>
    /// Y errors on qubits 1 and 2: what the paper reduces their relaxation to, without coherence or no-jump evolution.
    /// </summary>
    public ContinuousTomography PauliY { get; }

    public ContinuousTomography Relaxation13 { get; }

    public ContinuousTomography Relaxation12 { get; }

    public ContinuousTomography Relaxation14 { get; }

    public ContinuousTomography Depolarising { get; }

    private Experiment Next(int cost) => whole with
    {
        Seed = SplitMix.For(whole.Seed, (ulong)experiments++).Next(),
        BatchDone = () => progress?.Report((double)Interlocked.Add(ref costDone, cost) / (TotalCost * Experiment.Batches)),
    };
}
