using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>
/// One correlator's false-alarm rate against Tc. It is the paper's formula with two changes: the exponent comes from the large
/// deviations of the real noise in place of a Gaussian's, and a fitted factor allows for overshooting the threshold.
/// </summary>
internal sealed class FalseAlarmLaw
{
    // The generating function diverges at a tilt of 1.
    private const double LargestTilt = 0.999;
    private readonly PairNoise noise;
    private readonly CorrelatorKernel kernel;
    private readonly double margin, tilt, exponentPerTauM;

    /// <param name="noise">The pair's statistics.</param>
    /// <param name="kernel">The weight of the outer average.</param>
    /// <param name="margin">How far the threshold is below the mean.</param>
    public FalseAlarmLaw(PairNoise noise, CorrelatorKernel kernel, double margin)
    {
        this.noise = noise;
        this.kernel = kernel;
        this.margin = margin;
        double threshold = noise.Mean - margin;

        // The likeliest way to the threshold weights the noise by exp(−tilt·∫c dt), fading into the past as the kernel does.
        tilt = Roots.Bisect(y => TiltedMean(y) < threshold, 1e-5, LargestTilt, tolerance: 1e-7);
        exponentPerTauM = Math.Max(1e-12, (-tilt * threshold) - Cumulant(tilt));
    }

    /// <summary>False alarms per second.</summary>
    public double Rate(double integration, OvershootFit fit)
    {
        double sigmas = margin / Math.Sqrt(CorrelatorTheory.Variance(kernel, noise.NoisePower * noise.TauM, integration));
        double prefactor = Overshoot(fit) * sigmas / (Math.Sqrt(2 * Math.PI) * integration);
        return prefactor * Math.Exp(-exponentPerTauM * integration / noise.TauM);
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

    // A coarser step, or a tilt near 1, makes C move in larger jumps.
    private double Overshoot(OvershootFit fit)
    {
        double jump = Math.Sqrt(noise.NoisePower * noise.Step);

        // The eighth power is part of the fit's form: it confines the term to tilts near 1.
        double steepness = kernel == CorrelatorKernel.Exponential ? Math.Pow(tilt, 8) : tilt;
        return Math.Exp(fit.Constant + (fit.PerJump * tilt * jump) + (fit.PerTilt * steepness));
    }
}
