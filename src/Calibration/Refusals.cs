using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>Checks that refuse a recording from which no configuration can be made, and say what to do about it.</summary>
internal static class Refusals
{
    private const string HowMuchToRecord =
        "Record at least 10,000 tau_m of storage, in shots of 30 tau_m or more; 100,000 tau_m give tau_m to about 2%.";

    private const double MostRelativeError = 0.15;
    private const double LeastEfficiency = 0.005;
    private const double LargestCrest = 60;
    private const long FewTicks = 20_000;

    public static InputException TooLittle(TraceSource source, RawLevels levels) => new(
        $"{source.Name} has too little data to calibrate: {levels.Ticks:N0} usable ticks, in shots of about "
            + $"{levels.Finite.UsualTicks():N0}. "
            + (levels.BrokenShots > 0 ? $"{levels.BrokenShots:N0} shots end early at a NaN or an infinity. " : "")
            + HowMuchToRecord);

    public static InputException TooLittleStorage(TraceSource source, long ticks) => new(
        $"{source.Name} has too little data to calibrate: {ticks:N0} ticks of storage are too few, or their shots too short. "
            + HowMuchToRecord);

    public static void CheckAlive(TraceSource source, RawLevels levels, int channels = 4)
    {
        int width = levels.Columns / channels;
        for (int place = 0; place < channels; place++)
        {
            var columns = Enumerable.Range(place * width, width);
            double variance = columns.Sum(levels.Variance);
            string channel = $"{source.Name}: channel {place + 1} of {channels}";
            if (variance == 0)
            {
                throw new InputException(
                    $"{channel} is dead: it reads {levels.Mean(place * width):G6} throughout. Check its cable and --dataset.");
            }

            if (!double.IsFinite(variance) || columns.Max(levels.Crest) > LargestCrest)
            {
                throw new InputException($"{channel} has samples so large that they drown the rest. "
                    + "Leave their shots out, or check the type and the byte order.");
            }
        }
    }

    public static void CheckCorrelated(TraceSource source, SharedSignal[] pairs, long ticks)
    {
        var weak = pairs.Where(pair => !(pair.Sigmas >= PairSurvey.LeastSigmas)).ToList();
        if (weak.Count == 0)
        {
            return;
        }

        string found = weak.Count == 2
            ? "no two channels are correlated"
            : $"channels {weak[0].First + 1} and {weak[0].Second + 1} of 4 are not correlated";
        if (ticks < FewTicks)
        {
            throw new InputException($"{source.Name} has too little data to calibrate, or its channels are not correlated: in "
                + $"{ticks:N0} ticks, {found} beyond doubt. {HowMuchToRecord}");
        }

        throw new InputException(
            $"{source.Name}: {found} ({weak.Max(pair => pair.Sigmas):F1} standard errors, where {PairSurvey.LeastSigmas} "
                + "are needed). X12 must share a signal with X34, and Z13 with Z24. Check that all four measurements were on, "
                + "that no channel is a copy of another, that each shot begins at the encoding, and that the axes are read "
                + "rightly (`inspect`). Frequent errors leave the correlation only at the start of each shot: then "
                + "record more shots, a thousand or so.");
    }

    public static void CheckPlausible(TraceSource source, RigEstimate rig)
    {
        var model = rig.Fit.Model;
        bool plausible = Enumerable.Range(0, 2)
            .All(pair => model.Efficiency(pair) is > LeastEfficiency and < 5 && model.Decay(pair) is > 1e-4 and < 10);
        if (!plausible || !rig.Input.Crosstalk.IsSeparable)
        {
            throw new InputException(
                $"{source.Name}: the channels are not correlated as measured qubits would make them, or there is too little data "
                    + "to tell. What they share looks like crosstalk or pickup. Check that all four measurements were on, and "
                    + "that a tick is well below tau_m.");
        }
    }

    public static void CheckPrecise(TraceSource source, RigEstimate rig, long ticks)
    {
        double worst = Enumerable.Range(0, 4).Max(channel => rig.TauM(channel).RelativeError);
        if (!(worst <= MostRelativeError))
        {
            throw new InputException(
                $"{source.Name} has too little data to calibrate: its {ticks:N0} ticks of storage leave tau_m uncertain by "
                    + $"{worst * 100:F0}%. {HowMuchToRecord}");
        }

        CheckResolved(source, rig.Measurement.TauM.Min / rig.Input.SamplePeriod);
    }

    public static void CheckResolved(TraceSource source, double tauMTicks)
    {
        if (tauMTicks < 1)
        {
            throw new InputException(
                $"{source.Name}: tau_m is {tauMTicks:G2} ticks, and the detector needs at least 1. Sample "
                    + "faster; a tenth of tau_m works well.");
        }
    }
}
