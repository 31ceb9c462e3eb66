using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>A <see cref="CorrectionSheet"/> in words, for the console and for a report alike.</summary>
internal static class CorrectionText
{
    // Logical errors in a response time.
    private const double LostSoon = 0.1;

    public static string Mode(MemorySetup setup) => setup.IsActive ? "applied by the rig" : "counted by the rig";

    public static TitledTable Table(CorrectionSheet sheet)
    {
        var setup = sheet.Setup;
        CorrectorChoice[] choices = [.. new[] { sheet.Configured, sheet.Recommended }.OfType<CorrectorChoice>().Distinct()];
        var headers = choices.Select(choice => choice == sheet.Recommended ? "Recommended" : "Configured");
        var columns = Array.ConvertAll(choices, choice => Rows(choice).ToList());
        var rows = columns[0].Select((row, at) => (string[])[row.Name, .. columns.Select(column => column[at].Value)]).ToList();
        rows.RemoveAll(row => row.Skip(1).All(cell => cell == "n/a"));
        if (sheet.Recommended is not null)
        {
            string bare = sheet.BareError is { } error ? Show.Percent(error) : Show.Rate(sheet.BareRate);
            rows.Add(["The best bare qubit's", .. choices.Select(_ => bare)]);
        }

        string kind = setup.Monitor.Detector.Kind.Name();
        return new($"{setup.Code} with {kind}, corrections {Mode(setup)}", ["", .. headers], rows, Note(sheet));
    }

    public static string Conclusion(CorrectionSheet sheet)
    {
        if (sheet.Recommended is not { Errors: var errors } recommended)
        {
            return "For logical errors and the setting to choose, give the qubits' " + (sheet.Setup.Code.HasReadout
                ? "noise (--t1, --t-phi or the keys under [noise])."
                : "bit flips (--t1, or X or Y errors under [noise]).");
        }

        double bare = sheet.BareErrors;
        string what = sheet.Setup.Code.HasReadout ? "errors" : "bit flips";
        return errors switch
        {
            { Value: double.NaN } when recommended.Setup.RateByLaw * recommended.Design.Summary.ResponseTime > LostSoon =>
                "The logical qubit is lost within a few response times, too soon to give its error rate. Try a short --storage.",
            { Value: double.NaN } => "A response takes too many ticks to simulate logical errors here. Measure them with sweep.",
            _ when errors.High < bare && errors.Value > 0 =>
                $"As recommended, the code has {Show.Number(bare / errors.Value)} times fewer {what} than the best bare qubit.",
            _ when errors.High < bare =>
                $"As recommended, the code has over {Show.Number(bare / errors.High)} times fewer {what} than the best bare "
                    + "qubit.",
            _ when errors.Low > bare => $"Even as recommended, the code has more {what} than the best bare qubit.",
            _ => $"So short a simulation cannot tell whether the code or the best bare qubit has fewer {what}.",
        };
    }

    public static IEnumerable<string> Warnings(CorrectionSheet sheet)
    {
        var setup = sheet.Setup;
        if (sheet.Recommended is not { Forecast: { } forecast } recommended)
        {
            yield break;
        }

        if (sheet.Configured.Errors.Low > recommended.Errors.High)
        {
            yield return "The configured detector has more logical errors than the recommended one.";
        }

        if (!setup.Code.HasReadout && setup.Noise.Relaxation != default && double.IsNaN(forecast.Yield.Value))
        {
            yield return "Relaxation is taken at its rate at the start of a shot, which holds for a storage well under T1. "
                + "`sweep --over code.initial=000,111` follows it for longer.";
        }
    }

    private static string? Note(CorrectionSheet sheet)
    {
        string? response = sheet.Configured.Design.Summary.ResponseIsNoiseless
            ? "At the default band the mean response is 10 to 35% longer than on noiseless signals; sweep measures it."
            : null;
        if (sheet.Recommended is not { Forecast: { } forecast })
        {
            return response;
        }

        double factor = Math.Max(forecast.NoiseFactor, sheet.Configured.Forecast!.NoiseFactor);
        string scaled = factor == 1
            ? ". In brackets: 95% confidence intervals."
            : $" at up to {Show.Number(factor)} times the noise, and scaled back. In brackets: 95% confidence intervals, "
                + "without the error of that scaling, which leaves the result about 10% low.";
        string phase = " Only bit flips count, in the mean of both logical states: the phase is not protected.";
        return "False corrections are those without errors. Logical errors are those that a perfect vote of the majority "
            + $"would leave, in all shots, as simulated{scaled}"
            + (sheet.Setup.Code.HasReadout ? "" : phase)
            + (response is null ? "" : $" {response}");
    }

    private static IEnumerable<(string Name, string Value)> Rows(CorrectorChoice choice)
    {
        if (choice.Design is PublishedDesign published)
        {
            yield return ("Integration Tc", Show.Time(published.Integration));
            yield return published.Rule is ParityThresholds parity
                ? ("Thresholds", string.Join(", ", new[] { parity.Low, parity.High, parity.Both }.Select(Show.Number)))
                : ("Band", Show.Number(-published.Rule.Threshold));
            yield return ("tau_c", Show.Time(published.TauC > 0 ? published.TauC : double.NaN));
        }
        else if (choice.Design is TrackerDesign tracker)
        {
            yield return ("Confidence", Show.Number(tracker.Confidence));
        }

        yield return ($"Response time{choice.Design.Summary.ResponseRemark}", Show.Time(choice.Design.Summary.ResponseTime));
        yield return ("False corrections", Show.Rate(choice.Design.Summary.FalseAlarmRate));
        if (choice.Forecast is { } forecast)
        {
            yield return ("Shots decoded", forecast.Yield.ToText(Show.Percent));
            yield return choice.Setup.Monitor.Shot.Storage is null
                ? ("Logical errors", choice.Errors.ToText(rate => Show.Rate(rate)))
                : ($"Logical error in {Show.Time(choice.Setup.ShotTime)}", choice.Errors.ToText(Show.Percent));
        }
    }
}
