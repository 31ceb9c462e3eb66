using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>Some channels' spectra against their fits.</summary>
internal static class LagSpectrumPlot
{
    /// <param name="found">Holds the spectra.</param>
    /// <param name="channels">Those to draw.</param>
    /// <param name="fitted">A channel's density at a frequency in radians a step, or NaN where it was not fitted.</param>
    public static Plot Of(CodeCalibration found, int[] channels, Func<int, double, double> fitted)
    {
        var spectrum = found.Spectrum;
        var names = found.Settings.Code.Channels;
        double step = found.Settings.Input.StepPeriod;
        var unit = Show.TimeUnit(found.Settings.Measurement.TauM.Max);
        var plot = Panel.Titled(
            string.Join(", ", channels.Select(channel => names[channel])),
            new PlotAxis("Frequency (MHz)", Log: true), Panel.TimeAxis("Spectral density", unit) with { Min = 0 });
        IEnumerable<(double, double)> Curve(Func<int, double> density) => Enumerable.Range(1, spectrum.Bins - 1)
            .Select(bin => (spectrum.Frequency(bin) / (2e6 * Math.PI * step), density(bin) * step / unit.Size));
        foreach (var (colour, channel) in channels.Index())
        {
            plot.Points(names[channel], Curve(bin => spectrum[channel, bin]), colour)
                .Line("", Curve(bin => fitted(channel, spectrum.Frequency(bin))), colour);
        }

        return plot;
    }
}
