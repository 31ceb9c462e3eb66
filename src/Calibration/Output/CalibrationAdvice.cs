using SyndromeMonitor.Design;

namespace SyndromeMonitor.Calibration;

/// <summary>What a calibration chose or could not know, in sentences for the console, the report and the configuration.</summary>
internal static class CalibrationAdvice
{
    public const string ErrorKinds =
        "X errors flip the Z pair, Z errors the X pair and Y errors both at once, so the three are told apart. Which qubit erred "
        + "hardly shows, so [noise] gives all four the same rates. Relaxation shows as equal rates of X and Y, and is "
        + "written so.";

    public static string ChannelOrder(RigCalibration found)
    {
        const string Same = "The signals cannot tell Z13 from Z24, or X12 from X34";
        if (found.Source.NamedChannels || found.KeepsGivenOrder)
        {
            return $"{Same}: that is as {(found.Source.NamedChannels ? "the file names" : "input.channels lists")} them.";
        }

        return $"{Same}, so their order is assumed. A swap only renumbers the qubits: it changes the channel that a "
            + "fault or a figure names and, after an odd parity, `gauge`, but no syndrome. To name them, calibrate again with "
            + $"the true order in place of this one: --set input.channels=\"{ListOf(found)}\"";
    }

    /// <summary>Where the false-alarm rate came from.</summary>
    public static string FalseAlarmRate(RigCalibration found)
    {
        var choice = found.FalseAlarms;
        string rate = CurveText.Rate(found.Settings.Predict().FalseAlarmRate);
        if (choice.GivenKey is { } key)
        {
            string otherwise = choice.Recommended is { } better
                ? $"chooses {CurveText.Rate(better)} for the errors in this recording."
                : "takes the default, since this recording has too few errors to choose by.";
            return $"The false-alarm rate of {rate} was not chosen now: {key} was given, and is kept even if an earlier "
                + $"calibration wrote it. With --set {key}=default, calibrate {otherwise}";
        }

        if (choice.Recommended is null)
        {
            return $"The false-alarm rate stays at its default, {rate}: the recording has too few errors to choose one by.";
        }

        return $"calibrate chose the false-alarm rate of {rate} for the measured errors. "
            + (choice.Curve is { } curve ? CurveText.Rule(curve) : $"It has no curve of yield to go by. {choice.WhyNoCurve}");
    }

    private static string ListOf(RigCalibration found) =>
        $"[{string.Join(',', found.Settings.Input.Channels.Select(channel => $"'{channel}'"))}]";
}
