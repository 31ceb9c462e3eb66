using System.Numerics;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>A pair's spectra and cross-correlation in the code space, each against its fit.</summary>
internal sealed class SpectrumPlots(RigEstimate rig)
{
    private const int MostPoints = 36;

    private readonly SpectrumLikelihood likelihood = rig.Fit.Likelihood;
    private readonly CrossSpectrum spectrum = rig.Fit.Likelihood.Spectrum;
    private readonly Complex[] predicted = rig.Fit.Likelihood.Predict(rig.Fit.Model);
    private readonly RigModel model = rig.Fit.Model;
    private readonly Show.Unit densityUnit = Show.TimeUnit(rig.Measurement.TauM.Max);

    public Plot Spectra(int pair)
    {
        int u = 2 * pair;
        int v = u + 1;
        var density = Panel.TimeAxis("Spectral density", densityUnit) with { Min = 0 };
        var plot = Panel.OfPair(pair, new PlotAxis("Frequency (MHz)", Log: true), density);
        AddSpectrum(plot, $"{(Channel)u}", u, u, colour: u);
        AddSpectrum(plot, $"{(Channel)v}", v, v, colour: v);
        AddSpectrum(plot, "Shared", u, v, Panel.PairColour);
        double tauM = (rig.Measurement.TauM[u] + rig.Measurement.TauM[v]) / 2 / densityUnit.Size;
        (double, double)[] noise = [(Megahertz(CrossSpectrum.FirstBin), tauM), (Megahertz(spectrum.Bins - 1), tauM)];
        return plot.Line("τ_{m}", noise, Panel.Black, Stroke.Dashed);
    }

    /// <summary>The cross-correlation, from the fitted bins of the spectrum.</summary>
    public Plot Correlation(int pair)
    {
        int u = 2 * pair;
        int v = u + 1;
        double reach = Math.Abs(model.Delay(u) - model.Delay(v)) + (4 / model.Decay(pair));
        var unit = Show.TimeUnit(reach * rig.StepPeriod);
        IEnumerable<(double, double)> Curve(int points, Complex[] values) => Enumerable.Range(-points, (2 * points) + 1)
            .Select(step => reach * step / points)
            .Select(lag => (lag * rig.StepPeriod / unit.Size, AtLag(values, lag) / (model.Gain(u) * model.Gain(v))));
        Complex[] recorded = [.. likelihood.Bins.Select(bin => likelihood.CodeSpace.At(bin, u, v))];
        Complex[] fitted = [.. likelihood.Bins.Select((_, index) => Predicted(index, u, v))];
        var lagAxis = Panel.TimeAxis($"Lag of {(Channel)u} behind {(Channel)v}", unit);
        return Panel.OfPair(pair, lagAxis, new PlotAxis("Cross-correlation"))
            .Points("Recording", Curve(20, recorded), Panel.PairColour)
            .Line("Fit", Curve(120, fitted), Panel.PairColour);
    }

    private Complex Predicted(int index, int row, int column) => predicted[(16 * index) + (4 * row) + column];

    private double Megahertz(double bin) => rig.Hertz(spectrum.Frequency(1) * bin) / 1e6;

    // The inverse Fourier transform of one value for each fitted bin.
    private double AtLag(Complex[] values, double lag) => likelihood.Bins
        .Zip(values, (bin, value) => value * Complex.FromPolarCoordinates(2.0 / spectrum.Length, spectrum.Frequency(bin) * lag))
        .Sum(term => term.Real);

    // The pair's delay is taken out, so that what the two share is real. Bins are averaged to even steps on the log axis.
    private void AddSpectrum(Plot plot, string label, int row, int column, int colour)
    {
        double scale = rig.StepPeriod / densityUnit.Size / (model.Gain(row) * model.Gain(column));
        double delay = model.Delay(row) - model.Delay(column);
        double Density(int bin, Complex value) =>
            (value * Complex.FromPolarCoordinates(scale, spectrum.Frequency(bin) * delay)).Real;
        double Recorded(int bin) => Density(bin, likelihood.CodeSpace.At(bin, row, column));
        var recorded = Enumerable.Range(0, spectrum.Bins).Skip(CrossSpectrum.FirstBin)
            .GroupBy(bin => (int)(MostPoints * Math.Log(bin, spectrum.Bins)))
            .Select(bins => (Megahertz(bins.Average()), bins.Average(Recorded)));
        var fitted = likelihood.Bins.Select((bin, index) => (Megahertz(bin), Density(bin, Predicted(index, row, column))));
        plot.Points(label, recorded, colour).Line("", fitted, colour);
    }
}
