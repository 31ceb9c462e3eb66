using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The results as text, for the console, the report and the configuration's comments. Channels are in the stream's order.
/// </summary>
internal sealed class CalibrationTables(RigCalibration found)
{
    private readonly InputSettings input = found.Settings.Input;

    public string[] Names => Each(channel => $"{(Channel)channel}");

    public string[] Gains => Each(channel => MeasuredText.Plain(found.Rig.Gain(channel)));

    public string[] Offsets => OffsetCells(input.Offset);

    public string[]? OffsetsOfQ => input.OffsetQ is { } offset ? OffsetCells(offset) : null;

    public string[]? Angles => input.IqAngle is { } angle ? Each(channel => AngleCell(channel, angle[channel])) : null;

    public string[] Delays => Each(channel => MeasuredText.Time(found.Rig.Delay(channel)));

    public string[] Bandwidths => Each(BandwidthCell);

    public string[]? Corners =>
        found.Rig.IsFiltered ? Each(channel => MeasuredText.Frequency(found.Rig.Corner(channel))) : null;

    public string[] TauMs => Each(channel => MeasuredText.Time(found.Rig.TauM(channel)));

    public string[] Efficiencies => Each(channel => MeasuredText.Plain(found.Rig.Efficiency(channel)));

    public string[] Means => [.. found.Correlator.Pairs.Select(pair => MeasuredText.Plain(pair.Mean))];

    public string[] NoisePowers => [.. found.Correlator.Pairs.Select(pair => MeasuredText.Time(pair.NoisePower))];

    /// <summary>A row for each quantity, with its name first.</summary>
    public IEnumerable<string[]> Channels =>
    [
        ["Gain", .. Gains],
        .. OffsetRows,
        ["Delay", .. Delays],
        ["Bandwidth", .. Bandwidths],
        ["tau_m", .. TauMs],
        ["Efficiency", .. Efficiencies],
    ];

    /// <summary>A row for each receiving channel.</summary>
    public IEnumerable<string[]> Leaks => input.Channels.Select(LeakRow);

    public string Labels => found.Labels.Evidence switch
    {
        PairEvidence.Names => "named in the file",
        PairEvidence.ShotStart => "told apart by the start of the shots",
        PairEvidence.Readout => "told apart by the readout",
        _ => "assumed",
    } + (found.Labels.SignIsKnown ? "; sign of Z from the start of the shots" : "; sign of Z assumed");

    public string Errors => found.Fit.Rates is { AreMeasurable: true } rates
        ? $"{MeasuredText.Rate(rates.Total)} on the four qubits together, some {Significant.Round(rates.Count, 2):N0} in all"
        : $"too few to measure: under {Show.Rate(found.Fit.Rates.UpperLimit)} on the four qubits together (95%)";

    public IEnumerable<(string Name, string Value)> Recording =>
    [
        ("Read", $"{found.Whole.Ticks:N0} ticks of {Show.Time(input.SamplePeriod)} in {found.Whole.Finite.Length:N0} shot(s)"),
        ("Used", Used),
        ("X and Z", Labels),
        ("Crosstalk", input.Crosstalk.Leaks ? $"up to {Show.Percent(LargestLeak)}" : "none seen"),
        ("Drift", found.Drift.Summary),
        ("Transient", input.Blank > 0 ? $"the first {Show.Time(input.Blank)} are blanked" : "none that matters"),
        ("Errors", Errors),
        .. ErrorsByKind,
    ];

    public IEnumerable<(string Name, string Value)> Detector =>
    [
        ("Step", $"{input.Decimate} tick(s), {Show.Time(input.StepPeriod)}"),
        ("tau_c", Show.Time(found.Design.TauC)),
        ("Mean of C12, C34", string.Join(", ", Means)),
        ("Noise power", string.Join(", ", NoisePowers)),
        ("Tc", $"{Show.Time(found.Design.Integration)}, for {Show.Number(found.Design.FalseAlarmRate)} false alarms/s"),
        ("Response time", Show.Time(found.Design.ResponseTime)),
        ("Trial on the recording", found.Trial.Summary),
    ];

    private string[][] OffsetRows => OffsetsOfQ is { } offsetsOfQ && Angles is { } angles
        ? [["Offset of I", .. Offsets], ["Offset of Q", .. offsetsOfQ], ["I/Q angle", .. angles]]
        : [["Offset", .. Offsets]];

    private string Used =>
        $"{found.Levels.Ticks * input.SamplePeriod / found.Settings.Measurement.TauM.Mean:N0} tau_m of storage"
        + (found.Readout is { } readout ? $", without a readout of {Show.Time(readout.Ticks * input.SamplePeriod)}" : "");

    // Every fifth entry of the matrix is on its diagonal.
    private double LargestLeak =>
        Enumerable.Range(0, 16).Where(at => at % 5 != 0).Max(at => Math.Abs(input.Crosstalk[at / 4, at % 4]));

    private IEnumerable<(string Name, string Value)> ErrorsByKind
    {
        get
        {
            var rates = found.Fit.Rates;
            if (rates.AreMeasurable)
            {
                yield return ("X, Y, Z on a qubit", $"{PerQubit(rates.X)}, {PerQubit(rates.Y)}, {PerQubit(rates.Z)}");
                string times = $"{TimeOrUnknown(rates.T1)}, {TimeOrUnknown(rates.TPhi)}";
                yield return ("As T1, T_phi", $"{times}, if that is what they are");
            }
        }
    }

    public static string PerQubit(Measured rate) => MeasuredText.Rate(rate.Times(0.25));

    private static string TimeOrUnknown(Measured? time) => time is { } known ? MeasuredText.Time(known) : "too long to measure";

    private string[] OffsetCells(PerChannel offset) =>
        Each(channel => MeasuredText.Plain(new Measured(offset[channel], found.OffsetError(channel))));

    private string AngleCell(int channel, double radians) =>
        MeasuredText.Plain(new Measured(radians, found.Fit.AngleErrors[channel]).Times(180 / Math.PI)) + "°";

    private string BandwidthCell(int channel) => found.Rig.Bandwidth(channel) is { } bandwidth
        ? MeasuredText.Frequency(bandwidth)
        : $"> {MeasuredText.Frequency(found.Rig.HighestFrequency)}";

    private string[] LeakRow(Channel channel) =>
        [$"{channel}", .. Each(source => MeasuredText.Plain(found.Rig.Leak((int)channel, source)))];

    private string[] Each(Func<int, string> cell) => [.. input.Channels.Select(channel => cell((int)channel))];
}
