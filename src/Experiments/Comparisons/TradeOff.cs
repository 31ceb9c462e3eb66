using SyndromeMonitor.Decoder;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>One setting of a detector as measured, in units of τm. The delay is the average over X, Y and Z errors.</summary>
internal sealed record TradeOffPoint(MonitorSettings Settings, Estimate FalseAlarms, Estimate Delay);

/// <summary>A detector's delay against its false alarms.</summary>
internal sealed record TradeOff(string Name, IReadOnlyList<TradeOffPoint> Points)
{
    /// <summary>The delay at this false-alarm rate, with the uncertainty of the measured rates included.</summary>
    public Estimate DelayAt(double rate) => At(rate, point => point.Delay);

    /// <summary>Any quantity that is linear in the logarithm of the rate, from the two nearest points.</summary>
    public Estimate At(double rate, Func<TradeOffPoint, Estimate> quantity)
    {
        var nearest = Points.Where(point => point.FalseAlarms.Value > 0)
            .OrderBy(point => Math.Abs(Math.Log(point.FalseAlarms.Value / rate)));
        if (nearest.Take(2).ToArray() is not [var near, var far])
        {
            return Estimate.None;
        }

        // The points share their records, so their errors are added and not averaged.
        double span = Math.Log(far.FalseAlarms.Value / near.FalseAlarms.Value);
        double weight = Math.Log(rate / near.FalseAlarms.Value) / span;
        double rise = quantity(far).Value - quantity(near).Value;
        double Error(TradeOffPoint point) =>
            double.Hypot(StandardError(quantity(point)), rise / span * RelativeError(point.FalseAlarms));
        double error = (Math.Abs(1 - weight) * Error(near)) + (Math.Abs(weight) * Error(far));
        return Estimate.Normal(quantity(near).Value + (weight * rise), error);
    }

    public static Estimate Ratio(Estimate top, Estimate bottom) =>
        Estimate.Normal(1, double.Hypot(RelativeError(top), RelativeError(bottom))).Times(top.Value / bottom.Value);

    private static double RelativeError(Estimate estimate) => StandardError(estimate) / estimate.Value;

    private static double StandardError(Estimate estimate) => (estimate.High - estimate.Low) / (2 * Estimate.Z);
}
