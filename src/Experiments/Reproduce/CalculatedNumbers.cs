using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;
using static SyndromeMonitor.Experiments.Reproduce.PaperNumber;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>The paper's printed numbers that need no sampling.</summary>
internal static class CalculatedNumbers
{
    /// <summary>The classes of two-qubit errors, and the rates of the projective protocol from its density matrix.</summary>
    public static IEnumerable<PaperNumber> Projective()
    {
        var pairs = (from first in PauliError.All
                     from second in PauliError.All
                     where first.Qubit < second.Qubit
                     select BaconShor.Map(first.Operator * second.Operator)).ToList();
        (Syndrome, string)[] classes = [(Syndrome.None, "4"), (Syndrome.X, "6"), (Syndrome.Y, "2"), (Syndrome.Z, "6")];
        foreach (var (logical, printed) in classes)
        {
            string name = logical == Syndrome.None ? "harmless" : $"logical {logical}";
            int count = pairs.Count(pair => pair.Subspace == Syndrome.None && pair.Logical == logical);
            yield return Rounded($"Two-qubit errors: {name}", printed, count);
        }

        yield return Rounded("Two-qubit errors: detectable", "36", pairs.Count(pair => pair.Subspace != Syndrome.None));

        const double Rate = 1e-4;
        static PaperNumber SecondOrder(string quantity, int numerator, int denominator, double rate) =>
            Fraction(quantity, numerator, denominator, Exactly(rate / (Rate * Rate)));
        static ProcessHistory Run(NoiseModel noise) => ProjectiveProtocol.Run(noise, halfCycle: 1, cycles: 6);

        CodeRates depolarising = Run(NoiseModel.Depolarising(Rate)).Rates;
        CodeRates dephasing = Run(new NoiseModel { Dephasing = Rate }).Rates;
        ProcessHistory relaxation = Run(new NoiseModel { Relaxation = Rate });
        yield return SecondOrder("Depolarising: γX / Γd²Δt", 10, 9, depolarising.X);
        yield return SecondOrder("Depolarising: γY / Γd²Δt", 2, 9, depolarising.Y);
        yield return SecondOrder("Depolarising: γZ / Γd²Δt", 10, 9, depolarising.Z);
        yield return SecondOrder("Depolarising: γL / Γd²Δt", 22, 9, depolarising.Logical);
        yield return Fraction("Depolarising: termination / Γd", 4, 1, Exactly(depolarising.Termination / Rate));
        yield return SecondOrder("Dephasing: γZ / Γφ²Δt", 2, 1, dephasing.Z);
        yield return Fraction("Dephasing: termination / Γφ", 2, 1, Exactly(dephasing.Termination / Rate));
        yield return SecondOrder("Relaxation: γX / μ²Δt", 10, 16, relaxation.Rates.X);
        yield return SecondOrder("Relaxation: γY / μ²Δt", 2, 16, relaxation.Rates.Y);
        yield return SecondOrder("Relaxation: γZ / μ²Δt", 2, 16, relaxation.Rates.Z);
        double coherence = relaxation.Growth(chi => chi[Syndrome.None, Syndrome.Z].Real);
        yield return SecondOrder("Relaxation: χ_IZ / μ²TΔt", 6, 16, coherence);
        yield return Fraction("Relaxation: termination / μ", 2, 1, Exactly(relaxation.Rates.Termination / Rate));
    }

    /// <summary>The optimal correlator and the Gaussian theory of its false alarms. Times are in τm.</summary>
    public static IEnumerable<PaperNumber> Correlators()
    {
        static double PerIntegration(double theta) => CorrelatorTheory.ResponseTime(CorrelatorKernel.Exponential, theta, 1);
        static double Exponent(double theta) => theta * theta / PerIntegration(theta);
        static double Prefactor(double theta) => theta * Math.Sqrt(PerIntegration(theta) / Math.PI);
        static double ResponseFor(Optimum optimum, double theta) => PerIntegration(theta) * IntegrationFor(1e-5, optimum, theta);
        static double RectangularResponseFor(Optimum optimum) => Solve(time => HighThresholdRectangular(optimum, time), 1e-5);
        double best = Brent.FindRoot(theta => Exponent(theta + 1e-5) - Exponent(theta - 1e-5), 1, 1.9);
        yield return Rounded("Best Θ, exponential kernel", "1.43", best);
        yield return Rounded("Its exponent / (T_R⟨C⟩²/A²)", "1.63", Exponent(best));
        yield return Rounded("Its prefactor / (⟨C⟩/A√T_R)", "0.90", Prefactor(best));
        yield return Rounded("T_R, exponential / rectangular, Θ = 1", "0.69", PerIntegration(1));
        yield return Rounded(
            "Θ above which rectangular is better", "1.6", Brent.FindRoot(theta => PerIntegration(theta) - theta, 1, 1.9));

        (string Quantity, string Ideal, string Half, Func<Optimum, double> Ours)[] rows =
        [
            ("Best τc", "0.342", "0.247", optimum => optimum.TauC),
            ("⟨C⟩", "0.745", "0.670", optimum => optimum.Mean),
            ("A²", "2.13", "2.20", optimum => optimum.NoisePower),
            ("⟨C⟩²/A²", "0.261", "0.203", optimum => optimum.SignalRate),
            ("False alarms, best Θ: prefactor", "0.46", "0.41", optimum => Prefactor(best) * Math.Sqrt(optimum.SignalRate)),
            ("False alarms, best Θ: exponent / T_R", "0.425", "0.331", optimum => Exponent(best) * optimum.SignalRate),
            ("False alarms, Θ = 1: prefactor", "0.24", "0.21", optimum => Prefactor(1) * Math.Sqrt(optimum.SignalRate)),
            ("False alarms, Θ = 1: exponent / T_R", "0.376", "0.293", optimum => Exponent(1) * optimum.SignalRate),
            ("T_R for 10⁻⁵, best Θ", "21.7", "27.2", optimum => ResponseFor(optimum, best)),
            ("T_R for 10⁻⁵, Θ = 1", "22.6", "28.3", optimum => ResponseFor(optimum, 1)),
            ("T_R for 10⁻⁵, rectangular", "25.1", "31.6", RectangularResponseFor),
        ];
        foreach (var row in rows)
        {
            yield return Rounded($"{row.Quantity}, η = 1", row.Ideal, row.Ours(Paper.Ideal));
            yield return Rounded($"{row.Quantity}, η = 0.5", row.Half, row.Ours(Optimum.At(0.5)));
        }
    }

    /// <summary>The comparison with projective operation. The paper's figures here are rough, and are allowed 30%.</summary>
    public static IEnumerable<PaperNumber> TradeOffs()
    {
        static PaperNumber About(string quantity, double printed, double ours) =>
            new(quantity, $"about {printed}", printed, 0.3 * printed, Exactly(ours));

        // Tc/Δt at which false alarms triple the termination rate.
        static double Tripling(double tauM, double correction = 1) =>
            tauM * Solve(
                time => VsProjective.TerminationRatio(Paper.Ideal.FalseAlarms(Setting.Exponential(time), correction), tauM), 3);
        static double BreakEven(double correction) =>
            1 / Brent.FindRoot(tauM => VsProjective.LogicalRatio(Tripling(tauM, correction)) - 1, 0.01, 1);

        double atUnitResponse = VsProjective.LogicalRatio(1 / Math.Log(2));
        yield return Fraction("γL, continuous / projective, per T_R/Δt", 14, 11, Exactly(atUnitResponse));
        yield return Rounded("The same per Tc/Δt", "0.9", VsProjective.LogicalRatio(1));
        yield return About("Tc/Δt that triples terminations, τm = Δt", 20, Tripling(1));
        yield return About("γL ratio there, τm = 0.03 Δt", 1, VsProjective.LogicalRatio(Tripling(0.03)));
        yield return About("Δt/τm for equal γL, Gaussian", 30, BreakEven(1));
        yield return About("Δt/τm for equal γL, corrected", 20, BreakEven(Paper.Correction(CorrelatorKernel.Exponential)));
        yield return About("Time to read a sign with 10⁻⁵ errors", 5, Math.Pow(Normal.InvCDF(0, 1, 1e-5), 2));
    }

    private static double IntegrationFor(double rate, Optimum optimum, double theta) =>
        Solve(time => optimum.FalseAlarms(Setting.Exponential(time), theta: theta), rate);

    // The paper's approximation for a threshold two standard deviations short of Θ = 2.
    private static double HighThresholdRectangular(Optimum optimum, double response) =>
        Math.Sqrt(2 * optimum.SignalRate / (Math.PI * response))
        * Math.Exp(-2 * optimum.SignalRate * response + 2 * Math.Sqrt(optimum.SignalRate * response) - 1);

    private static double Solve(Func<double, double> falling, double target) =>
        Brent.FindRoot(time => Math.Log(falling(time) / target), 3, 100);
}
