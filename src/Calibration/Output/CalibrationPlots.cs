using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Calibration;

/// <summary>The plots of a calibration other than its spectra.</summary>
internal sealed class CalibrationPlots(RigCalibration found)
{
    private const int StartSlices = 24;
    private const int IqPanelHeight = 420;

    // In units of the signal.
    private const double IqReach = 4.5;

    // The colours repeat before the symbols do, so this is colour 1 with another symbol.
    private const int SecondRed = 8;

    public Plot Start(int pair)
    {
        var start = found.Start;
        int wanted = Math.Max(StartSlices, (int)(1.5 * start.Blank / start.SliceTime));
        int[] slices = [.. Enumerable.Range(0, Math.Min(start.Means[0].Length, wanted))];
        var unit = Show.TimeUnit(slices.Length * start.SliceTime);
        double Time(double slice) => (slice + 0.5) * start.SliceTime / unit.Size;
        var plot = Panel.OfPair(pair, Panel.TimeInShot(unit), new PlotAxis("Mean signal"));
        foreach (int channel in Enumerable.Range(2 * pair, 2))
        {
            // Side by side, so that neither channel's error bars hide the other's.
            double shift = channel % 2 == 0 ? -0.15 : 0.15;
            var means = slices.Select(slice => (Time(slice + shift), Estimate.Normal(start.Means[channel][slice], start.Error)));
            plot.Points($"{(Channel)channel}", means, channel);
        }

        plot.Line("Expected", slices.Select(slice => (Time(slice), start.Expected(2 * pair, slice))), Panel.Black);
        return found.Settings.Input.Blank > 0 ? plot.Shade(0, found.Settings.Input.Blank / unit.Size) : plot;
    }

    public static Plot Fading(int pair, FadingPoint[] points)
    {
        var unit = Show.TimeUnit(points[^1].Time);
        return Panel.OfPair(pair, Panel.TimeInShot(unit), new PlotAxis("Correlator / error-free mean"))
            .Points("Recording", points.Select(point => (point.Time / unit.Size, point.Measured)), Panel.PairColour)
            .Line("From the error rates", points.Select(point => (point.Time / unit.Size, point.Expected)), Panel.Black);
    }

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
            Width = Panel.Width,
            Height = IqPanelHeight,
        };
        return plot
            .Points("", cloud.Points[channel], colour: 5)
            .Line("Axis", [At(-IqReach), At(IqReach)], Panel.Black, Stroke.Dashed)
            .Points("Offset", [At(0)], Panel.Black)
            .Points("+1", [At(1)], colour: 1)
            .Points("−1", [At(-1)], SecondRed);
    }

    public Plot Offsets()
    {
        var unit = Show.TimeUnit(found.Levels.Ticks * found.Settings.Input.SamplePeriod);
        var time = Panel.TimeAxis("Storage time so far", unit) with { Min = 0 };
        var plot = new Plot(time, new PlotAxis("Mean signal")) { Height = Panel.Height };
        foreach (var (channel, history) in found.Drift.History.Index())
        {
            plot.Line($"{(Channel)channel}", history.Select(point => (point.Time / unit.Size, point.Mean)), channel);
        }

        return plot;
    }

    public Plot FalseAlarms()
    {
        var unit = Show.TimeUnit(found.Design.Integration);
        var rate = new PlotAxis("False alarms (1/s)", Log: true);
        return new Plot(Panel.TimeAxis("Integration time T_{c}", unit), rate) { Height = Panel.Height }
            .Points("Counted", found.Alarms.Select(count => (count.Integration / unit.Size, count.Counted)), colour: 0)
            .Line("Predicted", found.Alarms.Select(count => (count.Integration / unit.Size, count.Predicted)), colour: 0)
            .Marker(found.Design.Integration / unit.Size, "chosen");
    }
}
