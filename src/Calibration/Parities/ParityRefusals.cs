using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>Why a recording of three qubits gives no configuration, and what to do about it.</summary>
internal static class ParityRefusals
{
    public const string WhatToRecord =
        "Record a few hundred shots of 10 tau_m or more that all start in code.initial, and flip qubit 2 halfway through half of "
        + "them.";

    private const long FewestTicks = 500;
    private const long ShortestShot = 16;

    public static InputException TooLittle(TraceSource source, Stretch[] stretches) => new(
        $"{source.Name} has too little data to calibrate: {stretches.Ticks():N0} usable ticks, in shots of about "
            + $"{stretches.UsualTicks():N0}. A shot is used up to its first NaN or infinity, unless input.blank covers that. "
            + WhatToRecord);

    public static InputException NoNoise(TraceSource source) => new(
        $"{source.Name}: a channel has no noise about its levels, or no distance between them. Calibrate from the digitizer's "
            + "samples, and check any given input.offset: it lies midway between the levels.");

    public static InputException OneLevel(TraceSource source, InputSettings input, ChannelSet channels, RawLevels levels)
    {
        string names = string.Join(" and ", channels.Members.Select(channel => input.Code.Channels[channel]));
        string keys = levels.Columns == input.Code.ChannelCount ? "input.gain or input.offset" : "input.gain and input.iq_angle";
        return new InputException(
            $"{source.Name}: {names} {(channels.Count > 1 ? "show" : "shows")} no second level in "
                + $"{levels.Ticks:N0} ticks, so neither gain nor offset can be measured. Either the parity never changed, or the "
                + $"channel holds only noise. {WhatToRecord} Or give {keys} from an earlier calibration.");
    }

    public static void CheckEnough(TraceSource source, Stretch[] stretches)
    {
        if (stretches.Ticks() < FewestTicks || stretches.UsualTicks() < ShortestShot)
        {
            throw TooLittle(source, stretches);
        }
    }

    public static void CheckWhitening(TraceSource source, double[][] weights)
    {
        if (!weights.All(DetectorSettings.CanWhiten))
        {
            throw new InputException($"{source.Name}: the noise changes too slowly from step to step to be whitened. Give a "
                + "larger input.decimate, or widen the amplifier's band to well above 1/tau_m.");
        }
    }
}
