using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>Some channels' spectra against their fits.</summary>
internal static class LagSpectrumPlot
{
    /// <param name="found">Holds the spectra.</param>
    /// <param name="channels">Those to draw.</param>
    /// <param name="fitted">A channel's density at a frequency in radians a step, or NaN where it was not fitted.</param>
    /// <param name="gain">What a signal of 1 is in the spectrum of a channel.</param>
    public static Plot Of(CodeCalibration found, int[] channels, Func<int, double, double> fitted, Func<int, double> gain)
    {
        var spectrum = found.Spectrum;
        var names = found.Settings.Code.Channels;
        double step = found.Settings.Input.StepPeriod;
        var unit = Show.TimeUnit(found.Settings.Measurement.TauM.Max);
        var plot = Panel.Titled(
            string.Join(", ", channels.Select(channel => names[channel])),
            new PlotAxis("Frequency (MHz)", Log: true), Panel.TimeAxis("Spectral density", unit) with { Min = 0 });
        double Megahertz(int bin) => spectrum.Frequency(bin) / (2e6 * Math.PI * step);
        IEnumerable<(double, double)> Curve(int channel, Func<int, double> density) => Enumerable.Range(1, spectrum.Bins - 1)
            .Select(bin => (Megahertz(bin), density(bin) * step / unit.Size / Math.Pow(gain(channel), 2)));
        foreach (var (colour, channel) in channels.Index())
        {
            plot.Points(names[channel], Curve(channel, bin => spectrum[channel, bin]), colour)
                .Line("", Curve(channel, bin => fitted(channel, spectrum.Frequency(bin))), colour);
        }

        return plot;
    }
}
