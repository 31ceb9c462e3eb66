using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>What a calibration of nine qubits found, chose, or could not know.</summary>
internal sealed class TripleReport(TripleCalibration found) : CodeReport(found)
{
    private const int MostPoints = 30;

    private readonly TripleCalibration found = found;

    public override string Signs =>
        "The product of each triple's three signs shows at the start of the shots. Which channel is inverted does not show, "
        + "so the middle one is taken. That changes no correction, but it can invert signs in `gauge`: to settle them, give the "
        + "true signs as input.gain" + (Input.IqAngle is null ? "." : ", and rough angles as input.iq_angle.");

    public override string Order =>
        "The signals show which channels make a triple, and its middle one. They do not tell its two ends apart, nor one "
        + $"triple from another: that is as {Lister} them.";

    public override string Errors => found.Noise is null
        ? "The recording has too few errors or shots to measure their rates, so [noise] stays as it was."
        : "The error rates follow from how fast the triples' products fade. All qubits get the same, and a Y error or relaxation "
            + "counts towards both x_rate and z_rate.";

    public override string Tracker =>
        "calibrate keeps detector.false_alarm_rate and detector.confidence. It measures neither delays nor crosstalk "
        + "for this code, and keeps those given.";

    protected override IEnumerable<(string Name, string Value)> OwnFacts =>
    [
        ("Readout", found.Readout is { } readout
            ? $"the last {Show.Time(readout.Ticks * Input.SamplePeriod)} are left out"
            : "none used"),
        ("Drift", found.Drift.Summary),
        .. found.Fading.Select((fading, triple) => (
            Name(triple), $"starts at {MeasuredText.Plain(fading.Height.Times(1 / fading.Expected))} of the expected product")),
        ("X, Z on a qubit", found.Noise is null ? "too few to measure" : $"{Rate(Syndrome.X)}, {Rate(Syndrome.Z)}"),
    ];

    protected override IEnumerable<string> OwnWarnings => TripleWarnings.Of(found);

    private int[][] Triples => TripleWiring.Triples(Input.Code);

    protected override void AddFits(Report page) => page
        .Heading("Spectra")
        .Figure(
            Triples.Select(triple => LagSpectrumPlot.Of(found, triple, found.Spectra.Density, found.Spectra.Gain)),
            "Spectra of the channels (points), and the fit (lines). Each is white noise of density τm plus the signal, "
                + "which is about twice as wide on the middle channel. A fall below τm is the amplifier's. A triple's channels "
                + "share one efficiency, since only sums of their dephasing show.")
        .Heading("Triple products")
        .Paragraph(Errors)
        .Figure(
            found.Fading.Select(Fading),
            $"Each triple's product over what its spectra predict, averaged over {found.Products.Shots:N0} shot(s), with 95% "
                + "intervals. It starts at 1, and fades as more shots hold an error.")
        .Heading("Start of the shots")
        .Figure(
            Triples.Select(Start),
            "Means over the shots. The gauge qubits' first state may give up to ±1, which is gone within about τm."
                + (Input.Blank > 0 ? " The grey part holds a transient, and is blanked." : ""));

    private string Name(int triple) => Input.Code.ProductName(Triples[triple]);

    private string Rate(Syndrome kind) => MeasuredText.Rate(TripleCalibration.ErrorRate(Input.Code, found.Fading, kind));

    private Plot Fading(TripleFading fading, int triple)
    {
        var products = found.Products;
        var unit = Show.TimeUnit(fading.Times[^1]);
        int[][] groups = [.. Enumerable.Range(0, products.Count).Chunk(1 + (products.Count / MostPoints))];
        double Time(int[] slices) => slices.Average(slice => fading.Times[slice]);
        Estimate Mean(int[] slices) => Estimate.Normal(
            slices.Average(slice => products.Mean(triple, slice)), products.Error(triple) / Math.Sqrt(slices.Length));
        var recorded = groups.Select(slices => (Time(slices) / unit.Size, Mean(slices).Times(1 / fading.Expected)));
        var fitted = groups.Select(Time).Prepend(0).Select(time => (time / unit.Size, fading.At(time) / fading.Expected));
        return Panel.Titled(Name(triple), Panel.TimeInShot(unit), new PlotAxis("Product / expected"))
            .Points("Recording", recorded, Panel.PairColour)
            .Line("Fit", fitted, Panel.Black);
    }

    private Plot Start(int[] triple)
    {
        var start = found.Start;
        int count = Math.Max(MostPoints, (int)(1.5 * Input.BlankTicks / start.SliceTicks));
        double Time(double slice) => (start.First + ((slice + 0.5) * start.SliceTicks)) * Input.SamplePeriod;
        var unit = Show.TimeUnit(Time(count));
        var plot = Panel.Titled(Input.Code.ProductName(triple), Panel.TimeInShot(unit), new PlotAxis("Mean signal"));
        foreach (int channel in triple)
        {
            var means = start.Means[channel].Take(count).Select((mean, slice) => (Time(slice) / unit.Size, mean));
            plot.Line(Input.Code.Channels[channel], means);
        }

        return Input.Blank > 0 ? plot.Shade(0, Input.Blank / unit.Size) : plot;
    }
}
