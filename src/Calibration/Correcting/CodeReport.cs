using SyndromeMonitor.Filters;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The calibration of a correcting code as text and plots: for the console, the configuration's comments and the report.
/// Channels are in the stream's order.
/// </summary>
internal abstract class CodeReport(CodeCalibration found)
{
    private const double MostTauMError = 0.1;

    public CodeCalibration Found => found;

    public string[] Gains => Each(channel => MeasuredText.Plain(channel.Gain));

    public string[] Offsets => Each(channel => MeasuredText.Plain(channel.Offset));

    public string[]? OffsetsOfQ => Input.OffsetQ is { } offset
        ? [.. Input.Order.Select(channel => MeasuredText.Plain(found.Channels[channel].Offset with { Value = offset[channel] }))]
        : null;

    public string[]? Angles =>
        Input.IqAngle is null ? null : Each(channel => $"{MeasuredText.Plain(channel.Angle!.Value.Times(180 / Math.PI))}°");

    public string[] TauMs => Each(channel => MeasuredText.Time(channel.TauM));

    public string[]? Efficiencies =>
        found.Channels[0].Efficiency is null ? null : Each(channel => MeasuredText.Plain(channel.Efficiency!.Value));

    public string[] Headers => ["", .. Columns.Select(column => column.Name)];

    /// <summary>One for each channel, with its name first.</summary>
    public IEnumerable<string[]> Rows =>
        Input.Names.Select((name, place) => (string[])[name, .. Columns.Select(column => column.Cells![place])]);

    public IEnumerable<(string Name, string Value)> Facts =>
    [
        ("Read", $"{found.Whole.Ticks:N0} ticks of {Show.Time(Input.SamplePeriod)} in {found.Whole.Finite.Length:N0} shot(s)"),
        ("Used", $"{found.Levels.Ticks * Input.SamplePeriod / found.Settings.Measurement.TauM.Mean:N0} tau_m of storage"),
        ("Transient", Input.Blank > 0 ? $"the first {Show.Time(Input.Blank)} are blanked" : "none seen"),
        ("Step", $"{Input.Decimate} tick(s), {Show.Time(Input.StepPeriod)}"),
        ("Noise", found.Settings.Detector.Whitening is null ? "white" : "coloured, and whitened for the tracker"),
        .. OwnFacts,
        ("Trial on the recording", found.Trial is { } trial
            ? $"{trial.Summary}; {trial.Corrections:N0} correction(s)"
            : "none, since its shots start in different states"),
    ];

    public IEnumerable<string> Warnings =>
    [
        .. OwnWarnings,
        .. SampleWarnings.OfLevels(Input, found.Levels, found.Whole),
        .. SampleWarnings.OfPulses(found.Source),
        .. OfCrosstalk(),
        .. OfPrecision(),
        .. found.Trial is { } trial ? SampleWarnings.OfTrial(trial) : [],
    ];

    /// <summary>What the signs of the gains rest on.</summary>
    public abstract string Signs { get; }

    /// <summary>What the order of the channels rests on.</summary>
    public abstract string Order { get; }

    /// <summary>What was written under [noise].</summary>
    public abstract string Errors { get; }

    /// <summary>Where the tracker's readiness to correct comes from.</summary>
    public abstract string Tracker { get; }

    public string[] Advice => [Signs, Order, Errors, Tracker];

    protected InputSettings Input => found.Settings.Input;

    protected string Lister => found.Source.NamedChannels ? "the file names" : "input.channels lists";

    protected abstract IEnumerable<(string Name, string Value)> OwnFacts { get; }

    protected abstract IEnumerable<string> OwnWarnings { get; }

    private IEnumerable<(string Name, string[]? Cells)> Columns => new (string Name, string[]? Cells)[]
    {
        ("Gain", Gains), (OffsetsOfQ is null ? "Offset" : "Offset of I", Offsets), ("Offset of Q", OffsetsOfQ),
        ("I/Q angle", Angles), ("tau_m", TauMs), ("Efficiency", Efficiencies),
    }.Where(column => column.Cells is not null);

    public Report Page(IEnumerable<string> warnings, string configuration)
    {
        var page = new Report($"Calibration of {Input.Code} from {found.Source.Name}");
        foreach (string warning in warnings)
        {
            page.Warning(warning);
        }

        page.Facts(Facts).Heading("Channels").Table(Headers, Rows)
            .Note("Uncertainties are standard errors. Gains and offsets are in the file's unit.").Note(Signs).Note(Order);
        AddFits(page);
        return page.Heading("Tracker").Paragraph(Tracker).Listing("The configuration", configuration);
    }

    /// <summary>Adds each fit against its data.</summary>
    protected abstract void AddFits(Report page);

    private IEnumerable<string> OfCrosstalk()
    {
        if (found.Given.Input.Crosstalk.Leaks)
        {
            yield return "input.crosstalk is kept, but the signals were fitted and tried without undoing it. So the gains, "
                + "offsets and tau_m hold some of the leaks, and are less sure than their uncertainties say.";
        }
    }

    private IEnumerable<string> OfPrecision()
    {
        double worst = found.Channels.Max(channel => channel.TauM.RelativeError);
        if (!(worst <= MostTauMError))
        {
            yield return $"tau_m is uncertain by {Show.Percent(worst)}, so the tracker's probabilities and its rate of false "
                + $"corrections are rough. Record {Math.Ceiling(Math.Pow(worst / 0.05, 2))} times as much for 5%.";
        }
    }

    private string[] Each(Func<ChannelEstimate, string> cell) =>
        [.. Input.Order.Select(channel => cell(found.Channels[channel]))];
}
