using System.Numerics;
using MathNet.Numerics.Distributions;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>The fit of three qubits against its data.</summary>
internal sealed class ParityPlots(ParityCalibration found)
{
    private const int Bars = 32;
    private const int MostPoints = 60;
    private const double AverageInTauM = 4;

    private readonly ParityModel model = found.Fit.Model;
    private readonly ParitySlices slices = found.Fit.Slices;

    /// <summary>A histogram of the means over a few τm, and what the fit expects of it.</summary>
    public Plot Levels(int channel)
    {
        int most = Math.Max(1, slices.Count / slices.Shots / 2);
        int group = (int)Math.Clamp(AverageInTauM * model.TauM(channel) / slices.Length, 1, most);
        double[] Grouped(double[] values) => [.. Enumerable.Range(0, slices.Shots).Select(slices.Of)
            .SelectMany(shot => values[shot.First..shot.End].Chunk(group))
            .Where(one => one.Length == group).Select(Enumerable.Average)];
        double[] means = Grouped(slices.Whitened(model, channel));
        double even = (1 + found.Fit.Parities[channel].Average()) / 2;
        double spread = Math.Sqrt(model.TauM(channel) / (group * slices.Length));
        double reach = 1 + (3.5 * spread);
        double width = 2 * reach / Bars;
        var bars = means.Where(mean => Math.Abs(mean) < reach).CountBy(mean => (int)Math.Floor(mean / width))
            .Select(bar => ((bar.Key + 0.5) * width, Estimate.Poisson(bar.Value, means.Length * width)));
        var expected = Enumerable.Range(-60, 121).Select(at => at * reach / 60)
            .Select(mean => (mean, (even * Normal.PDF(1, spread, mean)) + ((1 - even) * Normal.PDF(-1, spread, mean))));
        string time = Show.Time(group * slices.Ticks * found.Settings.Input.SamplePeriod);
        return Panel.Titled(Name(channel), new PlotAxis($"Mean over {time}"), new PlotAxis("Probability density", Min: 0))
            .Points("Recording", bars, 0).Line("Two steady levels", expected, Panel.Black);
    }

    public Plot Spectrum(int channel)
    {
        // A parity that flips at the rate r has the correlation exp(−2r·t).
        int[] qubits = [channel, channel + 1];
        double keep = Math.Exp(-2 * qubits.Sum(qubit => model.Rate(qubit, 0) + Injection.Rate(found.Fit, qubit)) / slices.Length);
        double Density(int _, double frequency)
        {
            var left = model.Weights(channel).Select((weight, lag) => Complex.FromPolarCoordinates(weight, frequency * (lag + 1)))
                .Aggregate(Complex.One, Complex.Subtract);
            double flips = (1 - (keep * keep)) / (1 + (keep * keep) - (2 * keep * Math.Cos(frequency)));
            return (model.TauM(channel) + flips) * Math.Pow(model.Shrink(channel) / left.Magnitude, 2);
        }

        return LagSpectrumPlot.Of(found, [channel], Density, _ => 1);
    }

    public Plot Course(int channel)
    {
        var course = found.Course;
        var unit = Show.TimeUnit(MostPoints * course.SliceTime);
        var plot = Panel.Titled(Name(channel), Panel.TimeInShot(unit), new PlotAxis("Mean signal")).Threshold(1).Threshold(-1);
        foreach (var (odd, means) in course.Means[channel].Index().Where(group => group.Item.Length > 0))
        {
            var points = means.Select((mean, slice) => ((slice + 0.5) * course.SliceTime / unit.Size, mean));
            plot.Line(odd == 0 ? "Starts even" : "Starts odd", points, odd);
        }

        return found.Settings.Input.Blank > 0 ? plot.Shade(0, found.Settings.Input.Blank / unit.Size) : plot;
    }

    /// <summary>The flips so far, in the mean shot.</summary>
    public Plot Flips()
    {
        var unit = Show.TimeUnit(found.TimeOf(slices.Longest));
        double flips = 0;
        var points = found.Fit.Counts.FlipsAt.Index().Skip(1)
            .Select(slice => (found.TimeOf(slice.Index) / unit.Size, flips += slice.Item / slices.Shots));
        var plot = new Plot(Panel.TimeInShot(unit), new PlotAxis("Flips so far in a shot", Min: 0)) { Height = Panel.Height };
        plot.Line("", [.. points]);
        return found.InjectedAt is { } time ? plot.Marker(time / unit.Size, "injected") : plot;
    }

    private string Name(int channel) => found.Settings.Code.Channels[channel];
}
