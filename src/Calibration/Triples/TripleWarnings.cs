namespace SyndromeMonitor.Calibration;

/// <summary>The reasons not to trust a calibration of nine qubits fully, each with its remedy.</summary>
internal static class TripleWarnings
{
    private const double MostMisfit = 0.02;
    private const double MostShortfall = 0.2;

    public static IEnumerable<string> Of(TripleCalibration found) =>
        [.. OfWiring(found), .. found.Spectra.Fits.SelectMany((fit, triple) => OfTriple(found, fit, found.Fading[triple]))];

    private static IEnumerable<string> OfWiring(TripleCalibration found)
    {
        var input = found.Settings.Input;
        if (TripleRefusals.Renaming(found.Given.Input, input) is { Length: > 0 } renaming)
        {
            yield return $"The channels are not in the given order: by their correlations and spectra, {renaming}. "
                + "input.channels now says so. Check the cables, since other orders of the ends of a triple would fit as well.";
        }

        if (found.Readout is { Pair: 0 })
        {
            yield return "The channels that are named X hold the readout, so they are the Z channels. Exchange the two halves in "
                + "input.channels and calibrate again: as it is, X and Z corrections are exchanged, and the readout fails.";
        }

        if (found.Products.Shots < ReadoutEdge.FewestShots)
        {
            yield return $"Only the start of {found.Products.Shots} shot(s) shows each triple's sign, and an early error may "
                + $"have flipped it. Then every shot would get a false correction. {TripleRefusals.WhatToRecord}";
        }
    }

    private static IEnumerable<string> OfTriple(TripleCalibration found, TripleFit fit, TripleFading fading)
    {
        string name = found.Settings.Code.ProductName(fit.Channels);
        if (fit.Misfit > MostMisfit)
        {
            yield return $"The spectra of {name} differ from the model by {Show.Percent(fit.Misfit)} beyond their noise, so the "
                + "uncertainties are too small. Look at them in the report, for pickup or an uneven amplifier.";
        }

        var share = fading.Height.Times(1 / fading.Expected);
        var gains = fit.Measure(model => model.Gain(0) * model.Gain(1) * model.Gain(2));
        double error = double.Hypot(share.Error, gains.RelativeError);
        if (found.Products.Shots >= ReadoutEdge.FewestShots && Math.Abs(share.Value - 1) > Math.Max(MostShortfall, 4 * error))
        {
            yield return $"The product {name} starts at {MeasuredText.Plain(share)} of what the spectra predict, and the tracker "
                + "expects 1. Check that the three delays agree (input.delay), and that the encoding leaves the stabilizer +1.";
        }

        if (found.Channels[fit.Channels[0]].Efficiency is { } efficiency && efficiency.Value > 1 + (3 * efficiency.Error))
        {
            yield return $"{name} has an efficiency of {MeasuredText.Plain(efficiency)}, which no measurement can. It was set "
                + "to 1. Check that all the measurements were on throughout, and the order of the triples.";
        }
    }
}
