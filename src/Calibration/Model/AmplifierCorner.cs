using System.Numerics;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Turns a recorded bandwidth into emulator.bandwidth. The emulator's amplifier has one pole, and its ticks and the fit's steps
/// are averages, so the recorded noise does not have half its power at that corner.
/// </summary>
internal static class AmplifierCorner
{
    // In radians a tick. Such a corner leaves the noise white to within 1%.
    private const double Widest = 400;

    /// <summary>The corner, in radians a tick, that leaves this share of the noise's power at a frequency.</summary>
    /// <param name="share">Of the power at frequency 0.</param>
    /// <param name="frequency">In radians a step.</param>
    /// <param name="decimate">The ticks in a step.</param>
    public static double ForPowerShare(double share, double frequency, int decimate)
    {
        bool LeavesMore(double corner) => Power(corner, frequency, decimate) > share;
        return Power(Widest, frequency, decimate) <= share ? Widest : Roots.Bisect(LeavesMore, 1e-9, Widest, 1e-13);
    }

    // Each frequency of the steps gathers those of the ticks that alias to it.
    private static double Power(double corner, double frequency, int decimate)
    {
        double decay = Math.Exp(-corner);
        double lag = (1 - decay) / corner;
        return Enumerable.Range(0, decimate).Select(alias => (frequency + (2 * Math.PI * alias)) / decimate).Sum(perTick =>
        {
            var back = Complex.FromPolarCoordinates(1, -perTick);
            var amplifier = 1 - lag + (lag * (1 - decay) * back / (1 - (decay * back)));
            return Math.Pow(amplifier.Magnitude * Math.Sin(frequency / 2) / (decimate * Math.Sin(perTick / 2)), 2);
        });
    }
}
