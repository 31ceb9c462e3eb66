using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The results as text, for the console, the report and the configuration's comments. Channels are in the stream's order.
/// </summary>
internal sealed class CalibrationTables(RigCalibration found)
{
    private readonly InputSettings input = found.Settings.Input;

    public string[] Names => Each(channel => $"{(Channel)channel}");

    public string[] Gains => Each(channel => MeasuredText.Plain(found.Rig.Gain(channel)));

    public string[] Offsets => Each(channel => MeasuredText.Plain(new Measured(input.Offset[channel], found.OffsetError(channel))));

    public string[]? OffsetsOfQ => input.OffsetQ is { } offset
        ? Each(channel => MeasuredText.Plain(new Measured(offset[channel], found.OffsetError(channel)))) : null;

    public string[]? Angles => input.IqAngle is { } angle
        ? Each(channel =>
            MeasuredText.Plain(new Measured(angle[channel], found.Fit.AngleErrors[channel]).Times(180 / Math.PI)) + "°")
        : null;

    public string[] Delays => Each(channel => MeasuredText.Time(found.Rig.Delay(channel)));

    public string[] Bandwidths => Each(channel =>
        found.Rig.Bandwidth(channel) is { } corner
            ? MeasuredText.Frequency(corner) : $"> {MeasuredText.Frequency(found.Rig.HighestFrequency)}");

    public string[]? Corners =>
        found.Rig.IsFiltered ? Each(channel => MeasuredText.Frequency(found.Rig.Corner(channel))) : null;

    public string[] TauMs => Each(channel => MeasuredText.Time(found.Rig.TauM(channel)));

    public string[] Efficiencies => Each(channel => MeasuredText.Plain(found.Rig.Efficiency(channel)));

    public string[] Means => [.. found.Correlator.Pairs.Select(pair => MeasuredText.Plain(pair.Mean))];

    public string[] NoisePowers => [.. found.Correlator.Pairs.Select(pair => MeasuredText.Time(pair.NoisePower))];

    public IEnumerable<string[]> Channels => new (string Name, string[]? Cells)[]
    {
        ("Gain", Gains), (Angles is null ? "Offset" : "Offset of I", Offsets), ("Offset of Q", OffsetsOfQ), ("I/Q angle", Angles),
        ("Delay", Delays), ("Bandwidth", Bandwidths), ("tau_m", TauMs), ("Efficiency", Efficiencies),
    }.Where(row => row.Cells is not null).Select(row => (string[])[row.Name, .. row.Cells!]);

    /// <summary>A row for each receiving channel.</summary>
    public IEnumerable<string[]> Leaks =>
        input.Channels.Select(
            channel => (string[])[$"{channel}", .. Each(source => MeasuredText.Plain(found.Rig.Leak((int)channel, source)))]);

    public string Labels => found.Labels.Evidence switch
    {
        PairEvidence.Names => "named in the file",
        PairEvidence.ShotStart => "told apart by the start of the shots",
        PairEvidence.Readout => "told apart by the readout",
        _ => "assumed",
    } + (found.Labels.SignIsKnown ? "; sign of Z from the start of the shots" : "; sign of Z assumed");

    public string Errors => found.Fit.Rates is { AreMeasurable: true } rates
        ? $"{MeasuredText.Rate(rates.Total)} on the four qubits together, some {Significant.Round(rates.Count, 2):N0} in all"
        : $"too few to measure: under {MeasuredText.Rate(found.Fit.Rates.UpperLimit)} on the four qubits together (95%)";

    /// <summary>Nothing where they are too few to measure.</summary>
    private IEnumerable<(string Name, string Value)> ErrorsByKind => found.Fit.Rates is { AreMeasurable: true } rates
        ?
        [
            ("X, Y, Z on a qubit", string.Join(", ", new[] { rates.X, rates.Y, rates.Z }.Select(PerQubit))),
            ("As T1, T_phi", $"{TimeOrUnknown(rates.T1)}, {TimeOrUnknown(rates.TPhi)}, if that is what they are"),
        ]
        : [];

    public IEnumerable<(string Name, string Value)> Recording =>
    [
        ("Read", $"{found.Whole.Ticks:N0} ticks of {MeasuredText.Time(input.SamplePeriod)} in {found.Whole.Finite.Length:N0} shot(s)"),
        ("Used", $"{found.Levels.Ticks * input.SamplePeriod / found.Settings.Measurement.TauM.Mean:N0} tau_m of storage"
            + (found.Readout is { } readout
                ? $", without a readout of {MeasuredText.Time(readout.Ticks * input.SamplePeriod)}" : "")),
        ("X and Z", Labels),
        ("Crosstalk", !input.Crosstalk.Leaks ? "none seen" : $"up to {MeasuredText.Percent(LargestLeak)}"),
        ("Drift", found.Drift.Tracking is { } time
            ? $"{found.Drift.Size:F2} of the signal, tracked over {MeasuredText.Time(time)}" : "none that matters"),
        ("Transient", input.Blank > 0 ? $"the first {MeasuredText.Time(input.Blank)} are blanked" : "none that matters"),
        ("Errors", Errors),
        .. ErrorsByKind,
    ];

    public IEnumerable<(string Name, string Value)> Detector =>
    [
        ("Step", $"{input.Decimate} tick(s), {MeasuredText.Time(input.StepPeriod)}"),
        ("tau_c", MeasuredText.Time(found.Design.TauC)),
        ("Mean of C12, C34", string.Join(", ", Means)),
        ("Noise power", string.Join(", ", NoisePowers)),
        ("Tc", $"{MeasuredText.Time(found.Design.Integration)}, for "
            + $"{Significant.Round(found.Design.FalseAlarmRate, 3)} false alarms/s"),
        ("Response time", MeasuredText.Time(found.Design.ResponseTime)),
        ("Trial on the recording", Trial),
    ];

    private double LargestLeak =>
        Enumerable.Range(0, 16).Where(at => at % 5 != 0).Max(at => Math.Abs(input.Crosstalk[at / 4, at % 4]));

    private string Trial =>
        found.Trial.Verdicts.Count == 0 ? "no verdict within its first ticks" : string.Join(", ", found.Trial.Verdicts
        .CountBy(verdict => verdict.Kind == CommandKind.Decode ? "decode" : WireNames.Reasons[verdict.Reason])
        .OrderByDescending(count => count.Value).Select(count => $"{count.Value:N0} {count.Key}"));

    public static string PerQubit(Measured rate) => MeasuredText.Rate(rate.Times(0.25));

    private static string TimeOrUnknown(Measured? time) => time is { } known ? MeasuredText.Time(known) : "too long to measure";

    private string[] Each(Func<int, string> cell) => [.. input.Channels.Select(channel => cell((int)channel))];
}
