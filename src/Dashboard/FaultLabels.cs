using System.Text.Json;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Dashboard;

/// <summary>A kind of fault, and where it was found. What does not apply is empty.</summary>
internal readonly record struct FaultLabels(string Fault, string Channel = "", string Socket = "")
{
    private const string LinkKey = "link.";

    private static readonly string[] OfMonitor =
        ["stall", "backlog", "skipped-shots", "reports-lost", "records-lost", "verdict-lines-lost"];

    /// <summary>All that a monitor can report. Prometheus sees no increase in a counter that first appears at 1.</summary>
    public static IReadOnlyList<FaultLabels> Known(Code code) =>
        [.. OfCauses(code), .. OfLinks(), .. OfMonitor.Select(name => new FaultLabels(name))];

    /// <summary>From a name in the status, such as "stall", "clipping on X12" or "not-zmtp on link.samples".</summary>
    public static FaultLabels Parse(string name) => name.Split(" on ", 2) switch
    {
        [var fault, var key] when key.StartsWith(LinkKey, StringComparison.Ordinal) => new(fault, Socket: key[LinkKey.Length..]),
        [var fault, var channel] => new(fault, channel),
        _ => new(name),
    };

    private static IEnumerable<FaultLabels> OfCauses(Code code) =>
        from cause in Enum.GetValues<FaultCause>()
        where cause != FaultCause.None && !cause.IsResult()
        from channel in Enum.GetValues<FaultChannel>()
        where channel == FaultChannel.None || CanBeOn(cause, code, code.ChannelsOf(channel))
        select new FaultLabels(WireNames.Causes[cause], WireNames.Channels[channel]);

    private static IEnumerable<FaultLabels> OfLinks() =>
        from kind in Enum.GetValues<LinkEventKind>()
        from side in Enum.GetValues<LinkSide>()
        let linkEvent = new LinkEvent(kind, side)
        where linkEvent.IsFault
        select Parse($"{JsonNamingPolicy.KebabCaseLower.ConvertName($"{kind}")} on {linkEvent.Key}");

    // With four qubits, exchanged cables are found between the pairs, and all else within one.
    private static bool CanBeOn(FaultCause cause, Code code, ChannelSet channels)
    {
        bool together = channels.Count == 1 || code.Stabilizers.ToArray().Any(stabilizer => stabilizer.Channels == channels);
        return !channels.IsEmpty && cause switch
        {
            FaultCause.SwappedChannels => code.Corrects || !together,
            (>= FaultCause.NotFinite and <= FaultCause.NoSignal) or FaultCause.WrongTauM => code.Corrects || together,
            FaultCause.WrongStart or FaultCause.WrongLevel => code.Corrects,
            _ => false,
        };
    }
}
