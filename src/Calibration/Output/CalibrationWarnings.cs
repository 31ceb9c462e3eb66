using SyndromeMonitor.Design;

namespace SyndromeMonitor.Calibration;

/// <summary>The reasons not to trust a calibration fully, each with its remedy.</summary>
internal static class CalibrationWarnings
{
    private const double MostTauMError = 0.05;
    private const double MostMisfit = 0.02;
    private const double LeastCertainty = 0.35;
    private const double MostEarlyErrors = 0.01;
    private const double MostFactorFromRecommended = 3.5;

    public static IEnumerable<string> Of(RigCalibration found) =>
    [
        .. OfLabels(found) is { } labels ? new[] { labels } : [],
        .. SampleWarnings.OfLevels(found.Settings.Input, found.Levels, found.Whole),
        .. OfFit(found),
        .. OfErrors(found),
        .. OfDetector(found),
        .. SampleWarnings.OfTrial(found.Trial),
        .. OfChoice(found),
    ];

    public static string? OfLabels(RigCalibration found)
    {
        const string Remedy = "Record a few hundred shots that begin at the encoding.";
        char firstPair = found.Settings.Input.Channels[0] is Channel.X12 or Channel.X34 ? 'X' : 'Z';
        return found.Labels switch
        {
            { ContradictsNames: true } =>
                "The signals say that the channels named X12 and X34 are the Z pair. The names were followed; check the wiring.",
            { Evidence: PairEvidence.None } =>
                "Neither names nor the start of the shots tell which pair is Z, or its sign. The first channel's pair was taken "
                    + $"as {firstPair}. If that is wrong, syndromes X and Z are exchanged and the "
                    + $"readout is wrong; if the sign is, `gauge` is inverted. {Remedy}",
            { SignIsKnown: false } =>
                "The start of the shots does not settle the sign of Z13 and Z24. If both are the wrong way up, `gauge` is "
                    + $"inverted. {Remedy}",
            _ => null,
        };
    }

    private static IEnumerable<string> OfFit(RigCalibration found)
    {
        var rig = found.Rig;
        var spectrum = rig.Fit.Likelihood.Spectrum;
        double worst = Enumerable.Range(0, 4).Max(channel => rig.TauM(channel).RelativeError);
        if (worst > MostTauMError)
        {
            yield return $"tau_m is uncertain by {Show.Percent(worst)}, and the false-alarm rate may be off by a factor of 2 "
                + $"or more. Record {Math.Ceiling(Math.Pow(worst / 0.02, 2))} times as much for 2%.";
        }

        if (rig.Fit.Misfit > MostMisfit)
        {
            yield return $"The spectra differ from the model by {Show.Percent(rig.Fit.Misfit)} beyond their noise, so the "
                + "uncertainties are too small. Look at them in the report. The correlators' mean and noise are measured, and "
                + "hold all the same.";
        }

        if (spectrum.Lines.Length > 0)
        {
            int strongest = spectrum.Lines.MaxBy(bin => Enumerable.Range(0, 4).Sum(row => spectrum[bin, row, row].Real));
            yield return $"There is pickup near {MeasuredText.Frequency(rig.Hertz(spectrum.Frequency(strongest)))}, which "
                + "the fit left out. On both channels of a pair it hides errors: remove it at its source.";
        }

        for (int first = 0; first < 4; first += 2)
        {
            var efficiency = rig.Efficiency(first);
            if (efficiency.Value > 1 + (3 * efficiency.Error))
            {
                yield return $"{(Channel)first} and {(Channel)(first + 1)} have an efficiency of "
                    + $"{MeasuredText.Plain(efficiency)}, which no measurement can. It was set to 1. Check that the other "
                    + "pair's measurement was on throughout.";
            }
        }
    }

    private static IEnumerable<string> OfErrors(RigCalibration found)
    {
        var certainty = found.Fit.Errors.Certainty;
        if (Math.Min(certainty.C12, certainty.C34) < LeastCertainty)
        {
            yield return "Errors come about as fast as the measurement can show them. Their rates, tau_m and the detectors' "
                + "noise then rest heavily on the model, and may be further off than stated.";
        }

        // A shot's sign takes some ten τm to show, and every further shot is another vote.
        var errors = found.Fit.Errors;
        double early = 10 * found.Settings.Measurement.TauM.Mean * Math.Max(errors.Model.FlipRate(0), errors.Model.FlipRate(1));
        if (errors.Stretches.Length < ReadoutEdge.FewestShots && early > MostEarlyErrors)
        {
            yield return $"Only the start of {errors.Stretches.Length} shot(s) shows the sign of each pair's correlation, and an "
                + "early error may have flipped it. Then every shot would end in an alarm. Record a few hundred short shots.";
        }

        if (!found.Fit.HasConverged)
        {
            yield return "The fit of the rig and its errors did not settle, so the uncertainties are too small. "
                + "Record more shots.";
        }
    }

    private static IEnumerable<string> OfChoice(RigCalibration found)
    {
        double rate = found.Settings.Predict().FalseAlarmRate;
        if (found.FalseAlarms is { GivenKey: { } key, Recommended: { } better }
            && Math.Max(rate / better, better / rate) > MostFactorFromRecommended)
        {
            yield return $"{key} keeps the false alarms at {CurveText.Rate(rate)}, where the measured errors call for "
                + $"{CurveText.Rate(better)}. To have that, add --set {key}=default.";
        }

        if (found.FalseAlarms.Curve is { } curve)
        {
            string? worse = curve.IsWorseThanBareQubit(curve.Recommended) ? CurveText.Conclusion(curve) : null;
            string?[] all = [worse, .. CurveText.Warnings(curve), CurveText.ConfiguredWarning(curve)];
            foreach (string warning in all.OfType<string>())
            {
                yield return warning;
            }
        }
    }

    private static IEnumerable<string> OfDetector(RigCalibration found)
    {
        if (found.Alarms[^3..].LastOrDefault(count => count.Counted.Low > 2.5 * count.Predicted) is { } excess)
        {
            yield return $"At Tc = {Show.Time(excess.Integration)} the recording has "
                + $"{excess.Counted.Value / excess.Predicted:F0} times the predicted false alarms. The rig may be unsteady, "
                + "or its noise come in bursts.";
        }
    }
}
