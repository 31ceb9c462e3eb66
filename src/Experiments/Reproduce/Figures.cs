using System.Numerics;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>Panels under one caption. Each panel has the name of its file.</summary>
internal sealed record Figure(string Title, string Caption, params (string Name, Plot Plot)[] Panels);

/// <summary>The paper's four numerical figures.</summary>
internal sealed class Figures(PaperRuns findings)
{
    private const string Response = "Response time T_{R} (τ_{m})";

    public IEnumerable<Figure> All() => [FalseAlarms(), Dephasing(), Relaxation(), AgainstProjective()];

    private Figure FalseAlarms()
    {
        var alarms = Panel(
            "No decoherence", new(Response, Min: 5, Max: 32), new("False alarms a correlator (1/τ_{m})", Log: true, Min: 1e-7));
        var inset = Panel(
            "Qubits 1 and 2 dephase", new(Response, Min: 5, Max: 32), new("Termination rate (1/τ_{m})", Log: true, Min: 3e-4));
        foreach (var (colour, settings) in new[] { Paper.Exponential, Paper.Rectangular }.Index())
        {
            var kernel = settings[0].Kernel;
            var line = Between(6, 31).Select(response => new Setting(kernel, response / new Setting(kernel, 1).ResponseTime));
            IEnumerable<(double, double)> Curve(Func<Setting, double> rate) => line.Select(at => (at.ResponseTime, rate(at)));
            double Corrected(Setting setting) => Paper.Ideal.FalseAlarms(setting, Paper.Correction(kernel));

            string name = kernel.ToString().ToLowerInvariant();
            alarms.Points(name, settings.Select(setting => (setting.ResponseTime, findings.FalseAlarms[setting])), colour)
                .Line("Gaussian formula", Curve(setting => Paper.Ideal.FalseAlarms(setting)), colour, Stroke.Dashed)
                .Line("corrected", Curve(Corrected), colour);
            inset.Points(name, settings.Select(setting => (setting.ResponseTime, findings.DephasedTermination[setting])), colour)
                .Line("corrected formula", Curve(setting => 2 * Corrected(setting) + Paper.NoiseRate), colour);
        }

        return new Figure(
            "False alarms against response time",
            "Plain Monte Carlo. The second panel is the paper's inset: the termination rate falls to the rate of real errors.",
            ("false-alarms", alarms), ("termination", inset.Threshold(Paper.NoiseRate, "real errors")));
    }

    private Figure Dephasing() => new(
        "The logical Z rate under dephasing",
        "Qubits 1 and 2 dephase. The rate is the slope of χ_ZZ(T), which the second panel shows at T_R = 20.8 τm.",
        ("dephasing-rate", Rate("Qubits 1 and 2 dephase", "Z", new LogicalRate(findings.Dephasing, rates => rates.Z))),
        ("dephasing-chi", Chi("Qubits 1 and 2 dephase", findings.Dephasing)));

    private Figure Relaxation()
    {
        var z = new LogicalRate(findings.Relaxation12, rates => rates.Z);
        return new Figure(
            "χ and the logical rates under relaxation",
            "χ is at T_R = 20.8 τm. "
            + "The logical Z errors of qubits 1 and 2 come from two Y errors, which are caught sooner than T_R.",
            ("relaxation-13-chi", Chi("Qubits 1 and 3 relax", findings.Relaxation13)),
            ("relaxation-13-rate", Rate("Qubits 1 and 3 relax", "X", new LogicalRate(findings.Relaxation13, rates => rates.X))),
            ("relaxation-12-chi", Chi("Qubits 1 and 2 relax", findings.Relaxation12)
                .Points("χ_{IZ}", Element(findings.Relaxation12, chi => chi[Syndrome.None, Syndrome.Z]), joined: true)),
            ("relaxation-12-rate", Rate("Qubits 1 and 2 relax", "Z", z)));
    }

    private Figure AgainstProjective()
    {
        var plot = new Plot(
            new("Integration time T_{c} / half-cycle Δt", Log: true, Min: 0.3, Max: 60),
            new("Continuous / projective", Log: true, Min: 0.3, Max: 100));
        var logical = new LogicalRate(findings.Depolarising, rates => rates.Logical);
        double projective = ClosedForms.Projective(findings.Depolarising.Noise, halfCycle: 1).Logical;
        plot.Line("logical error rate", Between(0.3, 60).Select(time => (time, VsProjective.LogicalRatio(time))), 0)
            .Points("", Paper.Exponential.Select(at => (at.Integration, logical.Simulated(at).Times(1 / projective))), 0);
        Optimum lossy = Optimum.At(0.5);
        foreach (var (index, tauM) in new[] { 1, 0.3, 0.1, 0.03 }.Index())
        {
            IEnumerable<(double, double)> Curve(Optimum optimum) => Between(5, 90).Select(time =>
                (time * tauM, VsProjective.TerminationRatio(optimum.FalseAlarms(Setting.Exponential(time)), tauM)));
            Estimate Ratio(Estimate rate) => new(
                VsProjective.TerminationRatio(rate.Value, tauM), VsProjective.TerminationRatio(rate.Low, tauM),
                VsProjective.TerminationRatio(rate.High, tauM));

            plot.Line($"termination, τ_{{m}} = {tauM} Δt", Curve(Paper.Ideal), index + 1)
                .Line("", Curve(lossy), index + 1, Stroke.Dashed)
                .Points("", Paper.Exponential.Select(at => (at.Integration * tauM, Ratio(findings.FalseAlarms[at]))), index + 1);
        }

        return new Figure(
            "Continuous against projective measurement",
            "Depolarising noise at 10⁻⁴/Δt. Lines are the paper's Gaussian formulas, solid for η = 1 and dashed for η = 0.5. "
            + "Points are simulated at η = 1; those of the logical rate are for τm = Δt.",
            ("comparison", plot));
    }

    private Plot Rate(string title, string error, LogicalRate rate) =>
        Panel(title, new(Response, Min: 0, Max: 26), new($"γ_{{{error}}} (10^{{−6}}/τ_{{m}})", Min: 0))
            .Points("simulated", Paper.Exponential.Select(setting => (setting.ResponseTime, rate.Simulated(setting).Times(1e6))))
            .Line("paper's formula", new[] { 0.0, 26 }.Select(response => (response, 1e6 * rate.Formula(response))))
            .Line(
                "with measured delays",
                Paper.Exponential.Select(setting => (setting.ResponseTime, 1e6 * rate.FromDelays(findings, setting))),
                stroke: Stroke.Dashed);

    private static Plot Chi(string title, ContinuousTomography tomography)
    {
        var plot = Panel(title, new("Storage time T (τ_{m})", Min: 0), new("χ (10^{−4})"));
        foreach (var pauli in new[] { Syndrome.X, Syndrome.Y, Syndrome.Z })
        {
            plot.Points($"χ_{{{pauli}{pauli}}}", Element(tomography, chi => chi[pauli, pauli]), joined: true);
        }

        return plot;
    }

    private static IEnumerable<(double, Estimate)> Element(ContinuousTomography tomography, Func<ProcessMatrix, Complex> pick) =>
        ContinuousTomography.Times.Select((time, checkpoint) => (time, tomography.Measure(
            Paper.Example, history => 1e4 * pick(new ProcessMatrix(history.Points[checkpoint].Tomogram)).Real)));

    private static Plot Panel(string title, PlotAxis x, PlotAxis y) => new(x, y) { Title = title, Width = 430, Height = 320 };

    private static IEnumerable<double> Between(double first, double last) =>
        Enumerable.Range(0, 41).Select(step => first * Math.Pow(last / first, step / 40.0));
}
