namespace SyndromeMonitor.Protocol;

/// <summary>A column of a verdict table, in any of its forms. Null and the empty word stand for no value.</summary>
internal abstract record VerdictColumn(string Name)
{
    /// <summary>Those that follow from a command as it was sent.</summary>
    public static VerdictColumn[] OfWire { get; } =
    [
        new Whole("shot", row => row.Verdict.Shot),
        new Word("cmd", row => WireNames.Kinds[row.Verdict.Kind]),
        new Whole("tick", row => row.Verdict.Tick),
        new Word("reason", row => WireNames.Reasons[row.Verdict.Reason]),
        new Word("syndrome", row => WireNames.Syndromes[row.Verdict.Syndrome]),
        new Word("gauge", row => WireNames.Gauges[row.Verdict.Gauge]),
        new Word("cause", row => WireNames.Causes[row.Verdict.Cause]),
        new Word("channel", row => WireNames.Channels[row.Verdict.Channel]),
        new Real("probability", row => row.Verdict.Probability),
        new Real("error_tick", row => row.Verdict.ErrorTick),
        new Real("late_error", row => row.Verdict.LateError),
        new Whole("sent", row => row.Verdict.Sent),
        new Real("time", row => row.Time),
        new Real("error_time", row => row.ErrorTime),
    ];

    /// <summary>In their stored order. Any change makes a new version of the CSV form.</summary>
    public static VerdictColumn[] All { get; } =
        [.. OfWire, new Real("readout_z13", row => row.ReadoutZ13), new Real("readout_z24", row => row.ReadoutZ24)];

    public sealed record Whole(string Name, Func<VerdictRow, ulong?> Of) : VerdictColumn(Name);

    public sealed record Real(string Name, Func<VerdictRow, double?> Of) : VerdictColumn(Name);

    public sealed record Word(string Name, Func<VerdictRow, string> Of) : VerdictColumn(Name);
}
