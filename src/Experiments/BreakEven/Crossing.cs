using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.BreakEven;

/// <summary>Finds where a logical error rate rises through a given share of the physical one.</summary>
internal static class Crossing
{
    /// <summary>
    /// From a straight line, on logarithmic axes, through the two points around the first crossing and their neighbours. None if
    /// the points do not cross. The limits are NaN if the line's slope is in doubt.
    /// </summary>
    /// <param name="points">In order of rising physical rate.</param>
    /// <param name="share">1 for the break-even point.</param>
    public static Estimate Find(IEnumerable<(double Physical, Estimate Logical)> points, double share)
    {
        var measured = points.Where(point => !double.IsNaN(point.Logical.Value)).ToList();
        int above = measured.FindIndex(point => point.Logical.Value >= share * point.Physical);

        // A curve that only creeps up to the line will pass it by chance.
        if (above < 1 || !measured.Any(point => point.Logical.Low > share * point.Physical))
        {
            return Estimate.None;
        }

        Sample[] near =
        [
            .. from point in measured.Take(Math.Max(0, above - 2)..(above + 2))
               where point.Logical.Low > 0
               select new Sample(
                   Math.Log(point.Physical),
                   Math.Log(point.Logical.Value / (share * point.Physical)),
                   Math.Pow(2 * Estimate.Z / Math.Log(point.Logical.High / point.Logical.Low), 2)),
        ];
        return near.Length < 2 ? Estimate.None : Root(near);
    }

    private static Estimate Root(Sample[] samples)
    {
        double weight = samples.Sum(sample => sample.Weight);
        double x = samples.Sum(sample => sample.Weight * sample.X) / weight;
        double y = samples.Sum(sample => sample.Weight * sample.Y) / weight;
        double spread = samples.Sum(sample => sample.Weight * Math.Pow(sample.X - x, 2));
        double slope = samples.Sum(sample => sample.Weight * (sample.X - x) * sample.Y) / spread;
        if (!(slope > 0))
        {
            return Estimate.None;
        }

        // A curve that bends misses the line by more than its errors, and the interval grows to match.
        double misfit = samples.Sum(sample => sample.Weight * Math.Pow(sample.Y - y - (slope * (sample.X - x)), 2));
        double z2 = Estimate.Z * Estimate.Z * Math.Max(1, misfit / Math.Max(1, samples.Length - 2));

        // Fieller's limits: where the line is z of its own standard errors from 0.
        double a = (slope * slope) - (z2 / spread);
        double half = a > 0 ? Math.Sqrt((y * y * slope * slope) - (a * ((y * y) - (z2 / weight)))) : double.NaN;
        return new(Math.Exp(x - (y / slope)), Math.Exp(x - (((y * slope) + half) / a)), Math.Exp(x - (((y * slope) - half) / a)));
    }

    private readonly record struct Sample(double X, double Y, double Weight);
}
