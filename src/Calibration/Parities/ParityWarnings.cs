namespace SyndromeMonitor.Calibration;

/// <summary>The reasons not to trust a calibration of three qubits fully, each with its remedy.</summary>
internal static class ParityWarnings
{
    private const double UsualStrays = 0.1;
    private const int FewestShots = 8;

    public static IEnumerable<string> Of(ParityCalibration found) => [.. OfSigns(found), .. OfFit(found)];

    private static IEnumerable<string> OfSigns(ParityCalibration found)
    {
        var input = found.Settings.Input;
        if (!found.Start.IsKnown)
        {
            yield return "The shots do not all start at the same levels, so nothing in the recording tells even parity from odd. "
                + (found.GainIsGiven ? "The signs of the given input.gain were kept." : "Both gains were assumed to be positive.")
                + " A wrong sign makes the tracker correct a flip at the start of every shot. To settle it, calibrate from shots "
                + "that all start in code.initial, and give the result with --config; or give the signs, such as --set "
                + "input.gain=-1 if even parity is the lower level on both channels.";
            yield break;
        }

        if (found.Start.Strays > UsualStrays)
        {
            yield return $"{found.Start.Strays * 100:F0}% of the shots do not seem to start in code.initial. The signs follow "
                + "the others. Check the preparation, and that the recording holds one initial state.";
        }

        if (found.Fit.Slices.Shots < FewestShots)
        {
            yield return $"Only the start of {found.Fit.Slices.Shots} shot(s) shows the signs, and an early flip may have "
                + "inverted one. Record a few hundred short shots.";
        }

        foreach (int channel in input.Order.Where(one => found.GainIsGiven && input.Gain[one] * found.Given.Input.Gain[one] < 0))
        {
            yield return $"The gain of {input.Code.Channels[channel]} now has the other sign than the given one, since the shots "
                + "were taken to start in code.initial. If they did not, give their bits and calibrate again.";
        }
    }

    private static IEnumerable<string> OfFit(ParityCalibration found)
    {
        foreach (int channel in found.Fit.Held.Members)
        {
            yield return $"{found.Settings.Code.Channels[channel]} shows only one level, which was taken for that of "
                + "code.initial. The other level, and with it tau_m, rests on the given "
                + (found.GainIsGiven ? "input.gain. " : "input.offset. ")
                + $"A channel that holds only noise would look the same. {ParityRefusals.WhatToRecord}";
        }

        foreach (int channel in found.Faint.Members)
        {
            yield return $"{found.Settings.Code.Channels[channel]} shows a second level only faintly. It may be noise, and then "
                + $"the channel's gain and offset are wrong. {ParityRefusals.WhatToRecord}";
        }

        if (found.InjectedAt is { } time)
        {
            double share = 1 - found.Fit.Model.Chances(ParityModel.Injections)[0];
            var steady = found.Rates.Each.Select(qubit => $"'{Significant.Round(qubit.Rate.Value, 2)}/s'");
            yield return $"Some {share * 100:F0}% of the shots flip at about {Show.Time(time)}, as when errors are injected. "
                + "[noise] includes those flips, so that the tracker expects them. For shots without them, use "
                + $"--set noise.x_rate=\"[{string.Join(',', steady)}]\".";
        }

        if (!found.Fit.HasConverged)
        {
            yield return "The fit of the levels and the flips did not settle, so the uncertainties are too small. "
                + "Record more shots.";
        }
    }
}
