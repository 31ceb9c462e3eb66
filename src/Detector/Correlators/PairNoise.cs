namespace SyndromeMonitor.Detector;

/// <summary>The non-Gaussian statistics of one pair's instantaneous correlator c over long times, in the code space.</summary>
/// <remarks>
/// Seen alone, a pair's two signals are one telegraph signal that flips at the other pair's Γ, each under its own white noise.
/// Their sum and difference are independent, and c is the difference of their smoothed squares. So the white noise can be
/// integrated out exactly.
/// </remarks>
internal sealed class PairNoise
{
    // The depth of the continued fraction, and the rounds of solving it for the level that it contains.
    private const int Levels = 16;
    private const int Iterations = 12;
    private readonly double decay, tauC, imbalance;

    public PairNoise(MeasurementSettings measurement, int pair, double tauC, double stepPeriod)
    {
        double tauU = measurement.TauM[2 * pair];
        double tauV = measurement.TauM[(2 * pair) + 1];
        TauM = Math.Sqrt(tauU * tauV);
        Step = stepPeriod / TauM;
        decay = CorrelatorTheory.Decay(measurement, pair) * TauM;

        // A τc far below the step smooths nothing, and would only overflow the sinh below.
        this.tauC = Math.Max(tauC / TauM, Step / 40);

        // With unequal channels, this share of the signal's power shows in the difference too.
        imbalance = ((tauU + tauV) / (4 * TauM)) - 0.5;

        const double Small = 1e-3;
        Mean = (Generating(-Small) - Generating(Small)) / (2 * Small);
        NoisePower = (Generating(-Small) + Generating(Small)) / (Small * Small);
    }

    /// <summary>The geometric mean of the pair's τm, and the unit of every other time here.</summary>
    public double TauM { get; }

    public double Step { get; }

    /// <summary>⟨c⟩ at this finite step.</summary>
    public double Mean { get; }

    /// <summary>A² at this finite step.</summary>
    public double NoisePower { get; }

    /// <summary>λ(y) = ln⟨exp(−y·∫c dt)⟩ per unit time, for |y| below 1.</summary>
    public double Generating(double y)
    {
        double whiteNoise = (1 / tauC) - ((TiltedRate(y) + TiltedRate(-y)) / 2);
        double inSum = Telegraph((1 + imbalance) * y / (1 + y), Overlap(TiltedRate(y)));
        double inDifference = imbalance * y / (1 - y) * Overlap(TiltedRate(-y));
        return whiteNoise + inSum + inDifference;
    }

    // What 1/τc becomes under the weight: √(1 + y)/τc for a short step.
    private double TiltedRate(double y) => 2 / Step * Math.Asinh(Math.Sqrt(1 + y) * Math.Sinh(Step / (2 * tauC)));

    // The mean of the step-averaged telegraph signal times itself smoothed at this rate: rate/(rate + decay) for a short step.
    private double Overlap(double rate)
    {
        double x = decay * Step;
        double kept = Math.Exp(-x);
        double r = Math.Exp(-rate * Step);
        double sameStep = CorrelatorTheory.AveragedSquare(x);
        double nextStep = Math.Pow((1 - kept) / x, 2);
        return (1 - r) / (1 + r) * (sameStep + (2 * nextStep * r / (1 - (r * kept))));
    }

    // ln⟨exp(−weight·∫x·smoothed x)⟩ per unit time: the lowest level of a spin coupled to an oscillator, as a continued fraction.
    private double Telegraph(double weight, double overlap)
    {
        double rate = decay * overlap / (1 - overlap);
        double firstOrder = -weight * overlap;
        double level = firstOrder;
        for (int i = 0; i < Iterations; i++)
        {
            double tail = 0;
            for (int n = Levels; n > 0; n--)
            {
                tail = n * weight * rate / (level + (n * rate) + (n % 2 * decay) + tail);
            }

            // Jensen's inequality bounds it, which keeps the iteration sane at absurd settings.
            level = Math.Max(-tail, firstOrder);
        }

        return level;
    }
}
