using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>Why a recording of nine qubits gives no configuration, and what to do about it.</summary>
internal static class TripleRefusals
{
    public const string WhatToRecord =
        "Record 1,000 shots or more that begin at the encoding, each with at least 30 tau_m of storage.";

    private const double MostRelativeError = 0.25;

    public static InputException TooLittle(TraceSource source, Stretch[] stretches) => new(
        $"{source.Name} has too little data to calibrate: {stretches.Ticks():N0} usable ticks, in shots of about "
            + $"{stretches.UsualTicks():N0}. A shot is used up to its first NaN or infinity. {WhatToRecord}");

    public static InputException NoSignal(TraceSource source) => new(
        $"{source.Name}: the channels hold only white noise, or there is too little data to tell. Check that the measurements "
            + $"were on, and that a tick is well below tau_m. {WhatToRecord}");

    public static InputException Uncorrelated(
        TraceSource source, InputSettings input, int[][] missing, int[][] found, TripleProducts products)
    {
        string Places(int[] triple) =>
            $"({string.Join(", ", triple.Select(one => Array.IndexOf(input.Order, one) + 1).Order())})";
        string instead = found.Length == 0
            ? "No other three of those channels do either. Check that their measurements were on, that their delays agree to "
                + $"well within tau_m (input.delay), and that no channel is a copy of another. {WhatToRecord}"
            : $"The stream's channels {string.Join(" and ", found.Select(Places))} do, counted from 1. Check the cables, or give "
                + "the true order as input.channels.";
        return new InputException(
            $"{source.Name}: {string.Join(" and ", missing.Select(triple => input.Code.ProductName(triple)))} "
                + $"{(missing.Length > 1 ? "show" : "shows")} no correlation at the start of {products.Shots:N0} shot(s), as a "
                + $"stabilizer's three channels must. {instead}");
    }

    public static void CheckNames(TraceSource source, InputSettings given, InputSettings found)
    {
        if (source.NamedChannels && !given.Order.SequenceEqual(found.Order))
        {
            throw new InputException(
                $"{source.Name} names its channels wrongly: {Renaming(given, found)}. Mend the cables or the names.");
        }
    }

    /// <summary>Such as "Z14 is Z47, Z47 is Z14".</summary>
    public static string Renaming(InputSettings given, InputSettings found) => string.Join(
        ", ",
        given.Names.Zip(found.Names).Where(names => names.First != names.Second)
            .Select(names => $"{names.First} is {names.Second}"));

    public static void CheckPrecise(TraceSource source, Code code, ChannelEstimate[] channels)
    {
        var (worst, estimate) = channels.Index()
            .MaxBy(one => double.IsNaN(one.Item.TauM.RelativeError) ? double.MaxValue : one.Item.TauM.RelativeError);
        if (!(estimate.TauM.RelativeError <= MostRelativeError))
        {
            throw new InputException(
                $"{source.Name} has too little data to calibrate: it leaves tau_m of {code.Channels[worst]} uncertain by over "
                    + $"{MostRelativeError * 100}%. {WhatToRecord} An amplifier narrower than about "
                    + "1/(efficiency × tau_m) hides the signal, and then it takes far more.");
        }
    }
}
