using static SyndromeMonitor.Protocol.VerdictColumn;

namespace SyndromeMonitor.Protocol;

/// <summary>The columns of each table of commands, in their stored order. A change makes a new version of its form.</summary>
internal static class VerdictColumns
{
    private static readonly VerdictColumn Shot = new Whole("shot", row => row.Verdict.Shot);
    private static readonly VerdictColumn Kind = new Word("cmd", row => WireNames.Kinds[row.Verdict.Kind]);
    private static readonly VerdictColumn Tick = new Whole("tick", row => row.Verdict.Tick);
    private static readonly VerdictColumn Time = new Real("time", row => row.Time);

    private static readonly VerdictColumn[] Common =
    [
        Shot,
        Kind,
        Tick,
        new Word("reason", row => WireNames.Reasons[row.Verdict.Reason]),
        new Word("syndrome", row => WireNames.Syndromes[row.Verdict.Syndrome]),
        new Word("gauge", row => row.Gauge),
        new Word("cause", row => WireNames.Causes[row.Verdict.Cause]),
        new Word("channel", row => WireNames.Channels[row.Verdict.Channel]),
        new Real("probability", row => row.Verdict.Probability),
        new Real("error_tick", row => row.Verdict.ErrorTick),
        new Real("late_error", row => row.Verdict.LateError),
        new Whole("sent", row => row.Verdict.Sent),
        Time,
        new Real("error_time", row => row.ErrorTime),
    ];

    /// <summary>The verdicts of the four-qubit code.</summary>
    public static VerdictColumn[] Detecting { get; } =
        [.. Common, new Real("readout_z13", row => row.ReadoutZ13), new Real("readout_z24", row => row.ReadoutZ24)];

    /// <summary>The verdicts of a correcting code. The count in every row tells this form from the other.</summary>
    public static VerdictColumn[] Correcting { get; } =
    [
        .. Common,
        new Product("frame", row => row.Verdict.Frame),
        new Real("logical_error", row => row.Verdict.LogicalError),
        new Whole("corrections", row => (ulong)row.Corrections),
    ];

    /// <summary>The <c>correct</c> commands.</summary>
    public static VerdictColumn[] Corrections { get; } =
    [
        Kind,
        Shot,
        Tick,
        new Word("pauli", row => WireNames.Syndromes[row.Verdict.Pauli]),
        new Whole("qubit", row => (ulong)row.Verdict.Qubit),
        Time,
    ];

    public static VerdictColumn[] Of(Code code) => code.Corrects ? Correcting : Detecting;

    /// <summary>Those that follow from the commands as they were sent.</summary>
    public static VerdictColumn[] OfWire(Code code) => code.Corrects ? Correcting : Common;
}
