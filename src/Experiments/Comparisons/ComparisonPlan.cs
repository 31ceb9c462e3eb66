using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The rig and the effort of a comparison. Times are in τm.</summary>
/// <param name="Efficiency">η of all channels.</param>
/// <param name="Tick">The sample period.</param>
/// <param name="Rate">The false alarms per τm at which the detectors are compared.</param>
/// <param name="Alarms">How many false alarms to aim for at that rate. The other counts follow it.</param>
/// <param name="Seed">Fixes the results.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record ComparisonPlan(
    double Efficiency, double Tick, double Rate, int Alarms, ulong Seed, CancellationToken Cancellation)
{
    public Code Code { get; init; } = Code.BaconShor4;

    public SimulationModel Model => new(new() { TickPeriod = Tick, TauM = 1, Efficiency = Efficiency }, new()) { Code = Code };

    public DetectorMonteCarlo MonteCarlo => new(Model, Seed, Cancellation);

    /// <summary>Shots with one error each: a multiple of the twelve errors.</summary>
    public int Shots => 12 * Alarms;

    /// <summary>A monitor that knows the rig, and is set for this many times the rate.</summary>
    public MonitorSettings Monitor(DetectorSettings detector, double rateFactor = 1) => new()
    {
        Input = new() { SamplePeriod = Tick, Code = Code },
        Measurement = new() { TauM = 1, Efficiency = Efficiency },
        Detector = detector with { FalseAlarmRate = rateFactor * Rate },
    };

    /// <summary>Measures the monitors on the same records, with the twelve Pauli errors unless the qubits relax.</summary>
    public TradeOffPoint[] Measure(DetectorMonteCarlo monteCarlo, IReadOnlyList<MonitorSettings> monitors)
    {
        // Half of the qubits are excited at any time, and can relax.
        double jumpRate = monteCarlo.Model.Noise.Relaxation.Sum / 2;
        var results = jumpRate > 0
            ? monteCarlo.UnderNoise(monitors, (int)(jumpRate * Alarms / Rate / 2))
            : monteCarlo.FalseAlarms([.. monitors.Select(settings => (settings, TimeFor(settings)))])
                .Zip(monteCarlo.Delays(monitors, PauliError.All, Shots));
        return [.. monitors.Zip(results, Point)];
    }

    private static TradeOffPoint Point(MonitorSettings settings, (Estimate FalseAlarms, Estimate Delay) result) =>
        new(settings, result.FalseAlarms, result.Delay);

    /// <summary>How long to count a monitor's false alarms for.</summary>
    public double TimeFor(MonitorSettings settings) => Alarms / Math.Max(Rate, settings.Detector.FalseAlarmRate ?? 0);
}
