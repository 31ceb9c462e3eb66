namespace SyndromeMonitor.Detector;

/// <summary>
/// The exact cumulants of a triple correlator before its average, for any step and unequal channels.
/// </summary>
/// <remarks>
/// To one side's channels the other side's measurements are random flips of their values g. Take the moments of the smoothed
/// signals, ⟨(g₁s₁)^p₁ (g₂s₂)^p₂ (g₃s₃)^p₃⟩: a step takes each to a sum of itself and lower ones. Weighting every step by
/// exp(λ·s₁s₂s₃) makes their sum grow by a factor μ(λ), and ln μ generates the cumulants. Each order in λ follows from
/// those below.
/// </remarks>
internal sealed class TripleStatistics
{
    private readonly int size, product;
    private readonly int[] strides;
    private readonly double[] logSeries;

    // The cost rises steeply with the order of the highest cumulant.
    private TripleStatistics(CorrectorSetup setup, Stabilizer stabilizer, double tauC, int order)
    {
        strides = [1, order + 1, (order + 1) * (order + 1)];
        size = strides[2] * (order + 1);
        product = strides.Sum();
        double[] growth = Growth(Step(setup, stabilizer.Channels.Members, Math.Exp(-setup.StepPeriod / tauC)), order);
        logSeries = new double[order + 1];
        for (int k = 1; k <= order; k++)
        {
            logSeries[k] = growth[k] - (Enumerable.Range(1, k - 1).Sum(j => j * logSeries[j] * growth[k - j]) / k);
        }
    }

    public static StabilizerNoise Noise(CorrectorSetup setup, Stabilizer stabilizer, double tauC)
    {
        var triple = new TripleStatistics(setup, stabilizer, tauC, order: 4);
        double power = triple.Cumulant(2);
        return new StabilizerNoise(setup.StepPeriod, power * setup.StepPeriod)
        {
            Mean = triple.logSeries[1],
            Skew = triple.Cumulant(3) / Math.Pow(power, 2),
            Kurtosis = triple.Cumulant(4) / Math.Pow(power, 3),
        };
    }

    /// <summary>As <see cref="Noise"/>, far sooner: the mean product, and its noise power in seconds at a mean of 1.</summary>
    public static (double Mean, double Power) MeanAndPower(CorrectorSetup setup, Stabilizer stabilizer, double tauC)
    {
        var triple = new TripleStatistics(setup, stabilizer, tauC, order: 2);
        return (triple.logSeries[1], triple.Cumulant(2) * setup.StepPeriod);
    }

    /// <summary>The τc with the least noise power, summed over the correlators.</summary>
    public static double BestTauC(CorrectorSetup setup)
    {
        double Cost(double tauC) => setup.Code.Stabilizers.ToArray()
            .Sum(stabilizer => new TripleStatistics(setup, stabilizer, tauC, order: 2).Cumulant(2));
        PerChannel tauM = setup.Measurement.TauM;
        return Roots.Bisect(tauC => Cost(tauC * 1.01) > Cost(tauC / 1.01), tauM.Min / 100, tauM.Max * 2, tolerance: 0.01);
    }

    private static double Factorial(int k) => k < 2 ? 1 : k * Factorial(k - 1);

    // That of a long sum of the correlator over its mean, per step.
    private double Cumulant(int k) => Factorial(k) * logSeries[k] / Math.Pow(logSeries[1], k);

    private int Power(int moment, int factor) => moment / strides[factor] % strides[1];

    // Each smoothed signal shrinks by `keep`, and then gathers its channel for the length of a step.
    private double[][] Step(CorrectorSetup setup, int[] channels, double keep)
    {
        double[][] rates = LowerTriangular.Zero(size);
        double gain = 1 - keep;
        for (int moment = 0; moment < size; moment++)
        {
            PauliString gauge = default;
            for (int factor = 0; factor < 3; factor++)
            {
                int p = Power(moment, factor);
                double variance = gain * gain * setup.Measurement.TauM[channels[factor]] / setup.StepPeriod;
                gauge *= p % 2 == 1 ? setup.Code.Gauge(channels[factor]) : default;
                rates[moment][moment - (Math.Min(p, 1) * strides[factor])] += p * gain;
                rates[moment][moment - (Math.Min(p, 2) * strides[factor])] += p * (p - 1) * variance / 2;
            }

            rates[moment][moment] = -setup.Measurement.Decay(setup.Code, gauge) * setup.StepPeriod;
        }

        double[] shrink = [.. Enumerable.Range(0, size).Select(m => Math.Pow(keep, Power(m, 0) + Power(m, 1) + Power(m, 2)))];
        return Array.ConvertAll(LowerTriangular.Exp(rates), row => row.Select((weight, from) => weight * shrink[from]).ToArray());
    }

    // The series of μ(λ). Order k of the steady moments is `weighted` just after the weight, and `stepped` a step later.
    private double[] Growth(double[][] step, int order)
    {
        double[] growth = new double[order + 1];
        double[,] weighted = new double[order, size];
        double[,] stepped = new double[order, size];
        double Weight(int k, int moment) =>
            Enumerable.Range(1, k).Sum(j => stepped[k - j, moment + (j * product)] / Factorial(j));

        weighted[0, 0] = stepped[0, 0] = growth[0] = 1;
        for (int k = 0; k < order; k++)
        {
            for (int moment = 1; moment < size; moment++)
            {
                if (Math.Max(Power(moment, 0), Math.Max(Power(moment, 1), Power(moment, 2))) <= order - k)
                {
                    double lower = Enumerable.Range(0, moment).Sum(from => step[moment][from] * weighted[k, from]);
                    double grown = Enumerable.Range(1, k).Sum(j => growth[j] * weighted[k - j, moment]);
                    weighted[k, moment] = (lower + Weight(k, moment) - grown) / (1 - step[moment][moment]);
                    stepped[k, moment] = lower + (step[moment][moment] * weighted[k, moment]);
                }
            }

            growth[k + 1] = Weight(k + 1, 0);
        }

        return growth;
    }
}
