using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// One correlator's false-alarm rate against Tc. It has the form of the paper's, with the exponent from the large deviations of the
/// real noise in place of a Gaussian's, and a factor for crossings that overshoot the threshold.
/// </summary>
internal sealed class FalseAlarmLaw
{
    private const double LargestTilt = 0.999;
    private readonly PairNoise noise;
    private readonly CorrelatorKernel kernel;
    private readonly double margin, exponentPerTauM, overshoot;

    /// <param name="noise">The pair's statistics.</param>
    /// <param name="kernel">The weight of the outer average.</param>
    /// <param name="form">How the channels are multiplied.</param>
    /// <param name="margin">How far the threshold is below the mean.</param>
    public FalseAlarmLaw(PairNoise noise, CorrelatorKernel kernel, CorrelatorForm form, double margin)
    {
        this.noise = noise;
        this.kernel = kernel;
        this.margin = margin;
        double threshold = noise.Mean - margin;

        // The likeliest way to the threshold weights the noise by exp(−tilt·∫c dt), fading into the past as the kernel does.
        double tilt = Roots.Bisect(y => TiltedMean(y) < threshold, 1e-5, LargestTilt, tolerance: 1e-7);
        exponentPerTauM = Math.Max(1e-12, (-tilt * threshold) - Cumulant(tilt));
        overshoot = Overshoot(form, tilt);
    }

    /// <summary>False alarms per second.</summary>
    public double Rate(double integration)
    {
        double sigmas = margin / Math.Sqrt(CorrelatorTheory.Variance(kernel, noise.NoisePower * noise.TauM, integration));
        return overshoot * sigmas / (Math.Sqrt(2 * Math.PI) * integration) * Math.Exp(-exponentPerTauM * integration / noise.TauM);
    }

    private double TiltedMean(double y) => kernel == CorrelatorKernel.Exponential
        ? -noise.Generating(y) / y
        : (noise.Generating(y - 1e-5) - noise.Generating(y + 1e-5)) / 2e-5;

    // The cumulant generating function of C, per unit of Tc: λ(y), or the integral of λ(q)/q up to y.
    private double Cumulant(double y)
    {
        const int Points = 48;
        return kernel == CorrelatorKernel.Rectangular
            ? noise.Generating(y)
            : Enumerable.Range(0, Points).Sum(i => noise.Generating(y * (i + 0.5) / Points) / (i + 0.5));
    }

    // The only fitted part; docs/detector.md says to what. A coarser step, or a tilt near 1, makes C move in larger jumps.
    private double Overshoot(CorrelatorForm form, double tilt)
    {
        var (constant, perJump, perTilt) = (kernel, form) switch
        {
            (CorrelatorKernel.Exponential, CorrelatorForm.Symmetric) => (-0.15, -0.62, -0.60),
            (CorrelatorKernel.Exponential, _) => (-0.37, -0.21, -1.11),
            (CorrelatorKernel.Rectangular, CorrelatorForm.Symmetric) => (0.21, -0.98, -0.38),
            _ => (0.25, -0.28, -1.20),
        };
        double steepness = kernel == CorrelatorKernel.Exponential ? Math.Pow(tilt, 8) : tilt;
        return Math.Exp(constant + (perJump * tilt * Math.Sqrt(noise.NoisePower * noise.Step)) + (perTilt * steepness));
    }
}
