using System.Numerics;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>The fits of a calibration, each against its data. A channel keeps its colour throughout.</summary>
internal sealed class CalibrationPlots(RigCalibration found)
{
    private const int PanelWidth = 430;
    private const int PanelHeight = 290;
    private const int MostPoints = 36;
    private const int StartSlices = 24;
    private const int IqPanelHeight = 420;

    // In units of the signal.
    private const double IqReach = 4.5;

    // The colours repeat before the symbols do, so this is colour 1 with another symbol.
    private const int SecondRed = 8;
    private readonly SpectrumLikelihood likelihood = found.Rig.Fit.Likelihood;
    private readonly Complex[] predicted = found.Rig.Fit.Likelihood.Predict(found.Rig.Fit.Model);
    private readonly RigModel model = found.Rig.Fit.Model;

    public Plot Spectra(int pair)
    {
        var plot = Panel(pair, new PlotAxis("Frequency (MHz)", Log: true), new PlotAxis("Spectral density (µs)", Min: 0));
        foreach (int channel in new[] { 2 * pair, (2 * pair) + 1 })
        {
            AddSpectrum(plot, $"{(Channel)channel}", channel, channel, colour: channel);
        }

        return AddSpectrum(plot, "Shared", 2 * pair, (2 * pair) + 1, colour: 4);
    }

    /// <summary>The cross-correlation, from the fitted bins of the spectrum.</summary>
    public Plot Correlation(int pair)
    {
        var u = 2 * pair;
        var v = (2 * pair) + 1;
        var spectrum = likelihood.Spectrum;
        double At(double lag, Func<int, Complex> value) => likelihood.Bins.Index().Sum(bin =>
            (value(bin.Index) * Complex.FromPolarCoordinates(2.0 / spectrum.Length, spectrum.Frequency(bin.Item) * lag)).Real)
                / (model.Gain(u) * model.Gain(v));
        double reach = Math.Abs(model.Delay(u) - model.Delay(v)) + (4 / model.Decay(pair));
        double scale = found.Rig.StepPeriod * 1e6;
        IEnumerable<(double, double)> Curve(int points, Func<int, Complex> value) =>
            Enumerable.Range(-points, (2 * points) + 1).Select(step => reach * step / points)
                .Select(lag => (lag * scale, At(lag, value)));
        return Panel(pair, new PlotAxis($"Lag of {(Channel)u} behind {(Channel)v} (µs)"), new PlotAxis("Correlation"))
            .Points("Recording", Curve(20, index => likelihood.Upright.At(likelihood.Bins[index], u, v)), colour: 4)
            .Line("Fit", Curve(120, index => predicted[(16 * index) + (4 * u) + v]), colour: 4);
    }

    public Plot Start(int pair)
    {
        var start = found.Start;
        double Time(int slice) => (slice + 0.5) * start.SliceTime * 1e6;
        int[] slices = [.. Enumerable.Range(
            0, Math.Min(start.Means[0].Length, Math.Max(StartSlices, (int)(1.5 * start.Blank / start.SliceTime))))];
        var plot = Panel(pair, new PlotAxis("Time in the shot (µs)", Min: 0), new PlotAxis("Mean signal"));
        foreach (int channel in new[] { 2 * pair, (2 * pair) + 1 })
        {
            plot.Points($"{(Channel)channel}",
                slices.Select(slice => (Time(slice), Estimate.Normal(start.Means[channel][slice], start.Error))), channel);
        }

        plot.Line("Expected of the qubits", slices.Select(slice => (Time(slice), start.Expected(2 * pair, slice))), colour: 4);
        return found.Settings.Input.Blank > 0 ? plot.Shade(0, found.Settings.Input.Blank * 1e6) : plot;
    }

    public static Plot Fading(int pair, FadingPoint[] points) =>
        Panel(pair, new PlotAxis("Time in the shot (µs)", Min: 0), new PlotAxis("Share of the correlation"))
        .Points("Recording", points.Select(point => (point.Time * 1e6, point.Measured)), colour: 4)
        .Line("From the error rates", points.Select(point => (point.Time * 1e6, point.Expected)), colour: 4);

    /// <summary>Both axes have one scale, so that the angle is true.</summary>
    public Plot IqPlane(int channel, IqCloud cloud)
    {
        var input = found.Settings.Input;
        var (sin, cos) = Math.SinCos(input.IqAngle!.Value[channel]);
        double i = input.Offset[channel];
        double q = input.OffsetQ!.Value[channel];
        double gain = input.Gain[channel];
        (double, double) At(double signal) => (i + (signal * gain * cos), q + (signal * gain * sin));
        double reach = IqReach * Math.Abs(gain);
        var plot = new Plot(new PlotAxis("I", Min: i - reach, Max: i + reach), new PlotAxis("Q", Min: q - reach, Max: q + reach))
        {
            Title = $"{(Channel)channel}",
            Width = PanelWidth,
            Height = IqPanelHeight,
        };
        return plot
            .Points("", cloud.Points[channel], colour: 5)
            .Line("Axis", [At(-IqReach), At(IqReach)], colour: 6, Stroke.Dashed)
            .Points("Offset", [At(0)], colour: 6)
            .Points("+1", [At(1)], colour: 1)
            .Points("−1", [At(-1)], colour: SecondRed);
    }

    public Plot Offsets()
    {
        var plot = new Plot(new PlotAxis("Storage time so far (ms)", Min: 0), new PlotAxis("Mean signal")) { Height = PanelHeight };
        foreach (var (channel, course) in found.Drift.Course.Index())
        {
            plot.Line($"{(Channel)channel}", course.Select(point => (point.Time * 1e3, point.Mean)), channel);
        }

        return plot;
    }

    public Plot FalseAlarms() =>
        new Plot(new PlotAxis("T_{c} (µs)"), new PlotAxis("False alarms (1/s)", Log: true)) { Height = PanelHeight }
        .Points("Counted in the recording", found.Alarms.Select(count => (count.Integration * 1e6, count.Counted)),
            colour: 0)
        .Line("Predicted", found.Alarms.Select(count => (count.Integration * 1e6, count.Predicted)), colour: 0)
        .Marker(found.Design.Integration * 1e6, "chosen");

    private static Plot Panel(int pair, PlotAxis x, PlotAxis y) =>
        new(x, y) { Title = $"{(Channel)(2 * pair)} and {(Channel)((2 * pair) + 1)}", Width = PanelWidth, Height = PanelHeight };

    // Turned back by the pair's delay, so that what the two share is real. Neighbouring bins are averaged to even steps on the
    // log axis.
    private Plot AddSpectrum(Plot plot, string label, int row, int column, int colour)
    {
        var spectrum = likelihood.Spectrum;
        double scale = found.Rig.StepPeriod * 1e6 / (model.Gain(row) * model.Gain(column));
        double Density(int bin, Complex value) =>
            (value * Complex.FromPolarCoordinates(scale, spectrum.Frequency(bin) * (model.Delay(row) - model.Delay(column)))).Real;
        Complex Recorded(int bin) => likelihood.Upright.At(bin, row, column);
        double Megahertz(double bin) => found.Rig.Hertz(spectrum.Frequency(1) * bin) / 1e6;
        var groups = Enumerable.Range(0, spectrum.Bins).Skip(CrossSpectrum.FirstBin)
            .GroupBy(bin => (int)(MostPoints * Math.Log(bin, spectrum.Bins)));
        return plot
            .Points(label,
                groups.Select(bins => (Megahertz(bins.Average()), bins.Average(bin => Density(bin, Recorded(bin))))),
                colour)
            .Line("", likelihood.Bins.Select(
                (bin, index) => (Megahertz(bin), Density(bin, predicted[(16 * index) + (4 * row) + column]))), colour);
    }
}
