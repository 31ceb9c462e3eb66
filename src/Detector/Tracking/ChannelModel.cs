namespace SyndromeMonitor.Detector;

/// <summary>How a channel's steps become the log likelihood ratio of +1 against −1.</summary>
/// <param name="Taps">The whitening filter, which leaves a steady signal as it is.</param>
/// <param name="Slope">The log ratio of a whitened step of 1.</param>
/// <param name="ReadoutSlope">The same in the readout phase, where the signal is steady.</param>
/// <param name="MostLogRatio">What one step may count for, however wild.</param>
internal readonly record struct ChannelModel(float[] Taps, float Slope, float ReadoutSlope, float MostLogRatio)
{
    // A step counts as if it lay at most this many standard deviations beyond ±1.
    private const double MostDeviations = 4;

    // Single precision has room for six such factors. Only steps longer than τm reach it.
    private const double LargestLogRatio = 12;

    public static ChannelModel Of(SideModel side, int channel, IReadOnlyList<double> whitening)
    {
        // Whitening keeps the noise at zero frequency, which τm gives. So the variance is τm/dt with or without it.
        double precision = side.StepPeriod / side.Measurement.TauM[channel];
        double most = Math.Min(LargestLogRatio, 2 * (precision + (MostDeviations * Math.Sqrt(precision))));
        return new ChannelModel(
            WhiteningFilter.Taps(whitening), (float)(2 * precision * side.Size(channel)), (float)(2 * precision), (float)most);
    }
}
