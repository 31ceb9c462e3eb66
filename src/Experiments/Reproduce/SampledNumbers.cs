using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;
using static SyndromeMonitor.Experiments.Reproduce.PaperNumber;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>The paper's printed numbers beside those of the simulations.</summary>
internal sealed class SampledNumbers(PaperRuns findings)
{
    private const double RateSquared = Paper.NoiseRate * Paper.NoiseRate;

    public static IReadOnlyList<string> ShiftHeaders { get; } =
        ["T_R", "Delay of X", "Dephasing", "Delay of Y", "Y errors", "Relaxation", "Each normalised"];

    public static IReadOnlyList<string> FalseAlarmHeaders { get; } =
        ["Kernel", "T_R", "Here", "Here / Gaussian", "Here / corrected"];

    public IEnumerable<IReadOnlyList<string>> FalseAlarms() => Paper.Exponential.Concat(Paper.Rectangular).Select(setting =>
    {
        Estimate rate = findings.FalseAlarms[setting];
        string Over(double correction) => Text(rate.Times(1 / Paper.Ideal.FalseAlarms(setting, correction)));
        string corrected = Over(Paper.Correction(setting.Kernel));
        return new[] { $"{setting.Kernel}", $"{setting.ResponseTime:F1}", $"{rate.Value:0.00e0}", Over(1), corrected };
    });

    public IEnumerable<PaperNumber> Correlators()
    {
        Cumulants exponential = findings.Cumulants[CorrelatorKernel.Exponential];
        Cumulants rectangular = findings.Cumulants[CorrelatorKernel.Rectangular];
        yield return Rounded("⟨C⟩", "0.745", exponential.Mean);
        yield return Rounded("A², from the variance of C", "2.13", exponential.NoisePower);
        yield return Rounded("κ3·(ΓmTc)², exponential", "0.34", exponential.Third);
        yield return Rounded("κ3·(ΓmTc)², rectangular", "1.05", rectangular.Third);
        yield return Rounded("Factor on the exponent, exponential", "1.30", exponential.Correction);
        yield return Rounded("Factor on the exponent, rectangular", "1.23", rectangular.Correction);
    }

    /// <summary>At T_R = 20.8 τm.</summary>
    public IEnumerable<PaperNumber> LogicalRates()
    {
        Estimate PerResponse(ContinuousTomography tomography, Func<CodeRates, double> which, double rateSquared = RateSquared) =>
            new LogicalRate(tomography, which).Simulated(Paper.Example).Times(1 / (rateSquared * Paper.Example.ResponseTime));
        Estimate Depolarised(Func<CodeRates, double> which) =>
            PerResponse(findings.Depolarising, which, Math.Pow(ClosedForms.BareQubits(findings.Depolarising.Noise).First, 2));

        yield return Fraction("Dephasing of 1, 2: γZ / Γφ²T_R", 1, 2, PerResponse(findings.Dephasing, rates => rates.Z));
        yield return Fraction("Dephasing of 1, 2: γX + γY", 0, 1, PerResponse(findings.Dephasing, rates => rates.X + rates.Y));
        yield return Fraction("Relaxation of 1, 3: γX / μ²T_R", 1, 4, PerResponse(findings.Relaxation13, rates => rates.X));
        yield return Fraction("Relaxation of 1, 2: γZ / μ²T_R", 1, 8, PerResponse(findings.Relaxation12, rates => rates.Z));
        yield return Fraction("Relaxation of 1, 4: γX / μ²T_R", 1, 8, PerResponse(findings.Relaxation14, rates => rates.X));
        yield return Fraction("Relaxation of 1, 4: γY / μ²T_R", 1, 8, PerResponse(findings.Relaxation14, rates => rates.Y));
        yield return Fraction("Depolarising: γX / Γd²T_R", 4, 3, Depolarised(rates => rates.X));
        yield return Fraction("Depolarising: γY / Γd²T_R", 4, 9, Depolarised(rates => rates.Y));
        yield return Fraction("Depolarising: γZ / Γd²T_R", 4, 3, Depolarised(rates => rates.Z));
        yield return Fraction("Depolarising: γL / Γd²T_R", 28, 9, Depolarised(rates => rates.Logical));

        double falseAlarms = 2 * findings.FalseAlarms[Paper.Example].Value;
        Estimate all = findings.DephasedTermination[Paper.Example];
        var real = new Estimate(all.Value - falseAlarms, all.Low - falseAlarms, all.High - falseAlarms);
        yield return Fraction("Dephasing of 1, 2: termination / Γφ", 1, 1, real.Times(1 / Paper.NoiseRate));
    }

    /// <summary>The small elements of χ when qubits 1 and 2 relax, in units of Tμ²/Γm, by both ways to normalise.</summary>
    public IEnumerable<PaperNumber> Coherences()
    {
        foreach (bool each in new[] { false, true })
        {
            ProcessHistory Normalised(ProcessHistory history) => each ? history.EachNormalised() : history;
            Estimate Growth(Func<ProcessMatrix, double> element) => findings.Relaxation12.Measure(
                Paper.Example, history => Normalised(history).Growth(element) * Paper.Gamma / RateSquared);
            string way = each ? "each output normalised" : "linear process";
            yield return Fraction($"χ_IZ, {way}", 1, 8, Growth(chi => chi[Syndrome.None, Syndrome.Z].Real));
            yield return Fraction($"iχ_XY, {way}", 1, 8, Growth(chi => -chi[Syndrome.X, Syndrome.Y].Imaginary));
        }
    }

    /// <summary>The response times that the logical Z rates imply, beside the delays that are measured directly.</summary>
    public IEnumerable<IReadOnlyList<string>> Shifts()
    {
        LogicalRate Z(ContinuousTomography tomography, bool each = false) => new(tomography, rates => rates.Z, each);
        return Paper.Exponential.Select(setting => (IReadOnlyList<string>)
        [
            $"{setting.ResponseTime:F1}",
            Text(findings.XDelays[setting]),
            Text(Z(findings.Dephasing).EffectiveResponse(setting)),
            Text(findings.YDelays[setting]),
            Text(Z(findings.PauliY).EffectiveResponse(setting)),
            Text(Z(findings.Relaxation12).EffectiveResponse(setting)),
            Text(Z(findings.Relaxation12, each: true).EffectiveResponse(setting)),
        ]);
    }
}
