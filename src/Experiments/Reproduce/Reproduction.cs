using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>The paper's figures and numbers as the simulations give them.</summary>
internal sealed class Reproduction
{
    public const string ReportFile = "report.html";

    public Reproduction(PaperRuns findings)
    {
        static TitledTable Compared(string title, string note, IEnumerable<PaperNumber> rows) =>
            new(title, PaperNumber.Headers, [.. rows.Select(row => row.Cells)], note);
        var sampled = new SampledNumbers(findings);
        double coherence = ClosedForms.ContinuousCoherence(new NoiseModel { Relaxation = new(1, 1, 0, 0) }, gamma: 1);
        Figures = [.. new Figures(findings).All()];
        Tables =
        [
            Compared(
                "Projective measurement", "From the density matrix, with rates of 10⁻⁴/Δt on every qubit.",
                CalculatedNumbers.Projective()),
            Compared(
                "Correlator theory", "From the formulas. T_R is for 10⁻⁵ false alarms per τm and correlator.",
                CalculatedNumbers.Correlators()),
            new TitledTable(
                "False alarms",
                SampledNumbers.FalseAlarmHeaders,
                [.. sampled.FalseAlarms()],
                "Of one correlator per τm, and over the paper's formula without and with its correction for non-Gaussian noise."),
            Compared("Correlator noise", "Sampled at Tc = 30 (exponential) and 60 (rectangular).", sampled.Correlators()),
            Compared(
                "Continuous measurement",
                "At T_R = 20.8, conditioned on two jumps and weighted. Γd is 2.5·10⁻⁴ Γm. "
                + "The termination rate is sampled plainly, less false alarms.",
                sampled.LogicalRates()),
            new TitledTable(
                "The shift under relaxation",
                SampledNumbers.ShiftHeaders,
                [.. sampled.Shifts()],
                "Mean delays of alarms, and the response times that the logical Z rates of qubits 1 and 2 imply. "
                + "Relaxation follows Y errors, which either correlator can catch. "
                + "The last column is relaxation with each output state normalised by itself."),
            Compared(
                "Off-diagonal χ under relaxation of qubits 1 and 2",
                $"In Tμ²/Γm. Theory gives the linear process {coherence} for χ_IZ. "
                + "Survival depends a little on the input, so normalising each output state moves half of that to χ_XY.",
                sampled.Coherences()),
            Compared(
                "Continuous against projective", "From the formulas, for depolarising noise at 10⁻⁴/Δt.",
                CalculatedNumbers.TradeOffs()),
        ];
    }

    public static string Method =>
        "Times are in τm, and intervals are 95%. As in the paper, η = 1, Θ = 1 and the noise is 10⁻³ Γm on each noisy qubit; "
        + "the tick is 0.1 τm. Alarms come from the monitor's own decoder. Logical errors are too rare for plain sampling, so "
        + "their shots are conditioned on no jump or on two, and weighted. A difference is shown where it passes the interval "
        + "plus the paper's rounding, which is taken as 2% for a leading-order formula and 30% for a rough figure.";

    public IReadOnlyList<Figure> Figures { get; }

    public IReadOnlyList<TitledTable> Tables { get; }

    /// <summary>Writes the report, and each panel as an SVG file of its own.</summary>
    public void Save(string folder, params IEnumerable<(string Name, string Value)> facts)
    {
        var report = new Report("The paper, reproduced")
            .Paragraph(
                "Atalaya, Bahrami, Pryadko and Korotkov, "
                + "Bacon-Shor code with continuous measurement of non-commuting operators (2017).")
            .Paragraph(Method).Facts(facts);
        foreach (var figure in Figures)
        {
            report.Heading(figure.Title).Figure(figure.Panels.Select(panel => panel.Plot), figure.Caption);
            Array.ForEach(figure.Panels, panel => panel.Plot.SaveSvg(Path.Combine(folder, panel.Name + ".svg")));
        }

        foreach (var table in Tables)
        {
            report.Table(table);
        }

        report.Save(Path.Combine(folder, ReportFile));
    }
}
