using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>What a calibration of three qubits found, chose, or could not know.</summary>
internal sealed class ParityReport(ParityCalibration found) : CodeReport(found)
{
    private readonly ParityCalibration found = found;

    public override string Signs => found.Start.IsKnown
        ? $"Even parity was told from odd by taking the shots to start in {Initial}, as code.initial says. If they did not, "
            + "calibrate again with the right bits."
        : $"The recording does not tell even parity from odd, so the signs are {(found.GainIsGiven ? "as given" : "assumed")}.";

    public override string Order =>
        $"The signals cannot tell Z12 from Z23: the order is as {Lister} "
        + "them. Swapped, they exchange qubits 1 and 3. To check it, calibrate from shots in which you flip qubits 1 and 2 but "
        + "not 3, and see which get the flips.";

    public override string Errors => found.Noise is null
        ? "The recording has too few flips to measure their rates, so [noise] stays as it was."
        : "[noise] holds each qubit's flips as x_rate, and as t1 where 1 to 0 is clearly the faster direction. That shows only "
            + "in shots that all start in code.initial, and best from 111. Qubits whose flips differ only by chance "
            + "get one rate. Phase errors and the efficiency do not show.";

    public override string Tracker => found.Given.Detector switch
    {
        { Kind: DetectorKind.Correlator } => "detector.kind stays \"correlator\", whose settings are not tuned here.",
        { Confidence: not null } => Kept("detector.confidence"),
        { FalseAlarmRate: not null } => Kept("detector.false_alarm_rate"),
        _ => $"calibrate chose detector.confidence = {found.Settings.Detector.Confidence} for the measured flips: lower "
            + "where they are frequent, since the tracker is then never sure for long. A higher one corrects later, and "
            + "less often wrongly.",
    };

    protected override IEnumerable<(string Name, string Value)> OwnFacts =>
    [
        ("Start at even parity", string.Join(", ", Input.Order.Select(channel =>
            $"{found.Start.Even[channel] * 100:F0}% of the shots on {Input.Code.Channels[channel]}"))),
        .. found.Rates.Each.Select((qubit, index) => ($"Flips of qubit {index + 1}", Flips(qubit))),
    ];

    protected override IEnumerable<string> OwnWarnings => ParityWarnings.Of(found);

    private string Initial => found.Settings.Shot.Initial ?? "000";

    protected override void AddFits(Report page)
    {
        var plots = new ParityPlots(found);
        page.Heading("Levels")
            .Figure(
                Input.Order.Select(plots.Levels),
                "Whitened means, with 95% intervals; even parity is +1. A mean that holds a flip falls between the levels, "
                    + "which the line leaves out.")
            .Heading("Spectra")
            .Figure(
                Input.Order.Select(plots.Spectrum),
                "Spectra of the normalised channels (points), and the fit (lines): noise of density τm and the flips, behind "
                    + "the amplifier that the whitening undoes.")
            .Heading("Start of the shots")
            .Figure(
                Input.Order.Select(plots.Course),
                "Means over the shots that start at the same level. They leave it as the flips add up."
                    + (Input.Blank > 0 ? " The grey part is blanked." : ""))
            .Heading("Flips")
            .Paragraph(Errors)
            .Figure(plots.Flips(), "The flips of all three qubits, as the fit infers them. Steady rates give a straight line.");
    }

    private static string Kept(string key) =>
        $"{key} was given, and is kept even if an earlier calibration wrote it. With --set {key}=default, calibrate chooses.";

    private static string Flips(QubitFlips qubit) => $"{Significant.Round(Math.Round(qubit.Count), 2):N0} seen: "
        + MeasuredText.Rate(qubit.Rate)
        + (qubit.T1 is { } time ? $", and T1 = {MeasuredText.Time(time)}" : "")
        + (qubit.Injected > 0 ? $", and {Show.Rate(qubit.Injected)} injected" : "");
}
