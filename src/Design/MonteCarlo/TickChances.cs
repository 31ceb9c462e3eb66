using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>The chance that a tick has no error, and that it has each of <see cref="PauliError.All"/>.</summary>
internal sealed record TickChances(double NoError, double[] OfError)
{
    public static TickChances Of(NoiseModel noise, double tickPeriod)
    {
        double total = ErrorRates.Total(noise);

        // 1 − exp(−x), in a form that keeps its digits where errors are very rare.
        double perRate = total > 0 ? 2 * Math.Sinh(total * tickPeriod / 2) * Math.Exp(-total * tickPeriod / 2) / total : 0;
        return new(Math.Exp(-total * tickPeriod), [.. PauliError.All.Select(error => perRate * noise.TwirledRate(error))]);
    }
}
