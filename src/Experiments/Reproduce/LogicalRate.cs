using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>One logical error rate under one noise model, as simulated and as the paper's formula gives it.</summary>
internal sealed record LogicalRate(ContinuousTomography Tomography, Func<CodeRates, double> Which, bool EachNormalised = false)
{
    public Estimate Simulated(Setting setting) =>
        Tomography.Measure(setting, history => Which((EachNormalised ? history.EachNormalised() : history).Rates));

    public double Formula(ResponseTimes response) => Which(ClosedForms.Continuous(Tomography.Noise, response, falseAlarmRate: 0));

    /// <summary>The formula with the measured mean delays in place of the one noiseless response time.</summary>
    public double FromDelays(PaperRuns findings, Setting setting)
    {
        double xOrZ = findings.XDelays[setting].Value;
        return Formula(new ResponseTimes(xOrZ, findings.YDelays[setting].Value, xOrZ));
    }

    /// <summary>The response time with which the formula would give the simulated rate.</summary>
    public Estimate EffectiveResponse(Setting setting) => Simulated(setting).Times(1 / Formula(1));
}
