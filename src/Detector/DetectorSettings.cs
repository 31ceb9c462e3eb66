using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test that decides that an error happened.</summary>
public enum DetectorKind
{
    /// <summary>The published test: the averaged product of each stabilizer's channels, against a threshold.</summary>
    Correlator,

    /// <summary>
    /// A filter that weighs every syndrome and gauge. It answers sooner, and must know the rig better.
    /// </summary>
    Bayes,
}

/// <summary>What a user may choose about detection. Whatever is null follows from the rest. Times are in seconds.</summary>
public sealed record DetectorSettings
{
    internal const double DefaultFalseAlarmsPerTauM = 2e-5;
    internal const int MostWhiteningWeights = 4;

    /// <summary>The test to run.</summary>
    public DetectorKind Kind { get; init; }

    /// <summary>The weight of the correlators' outer average.</summary>
    public CorrelatorKernel Kernel { get; init; }

    /// <summary>How the two channels of a pair are multiplied.</summary>
    public CorrelatorForm Form { get; init; }

    /// <summary>Θ, between 0 and 2: the threshold is (1 − Θ)·⟨C⟩.</summary>
    public double Theta { get; init; } = 1;

    /// <summary>False alarms of the whole monitor per second. By default 2·10⁻⁵/τm.</summary>
    public double? FalseAlarmRate { get; init; }

    /// <summary>Tc. Where given, it decides the false-alarm rate.</summary>
    public double? Integration { get; init; }

    /// <summary>τc. By default the optimum for τm and η.</summary>
    public double? TauC { get; init; }

    /// <summary>⟨C⟩ as measured on the rig, of C12 and of C34.</summary>
    public PerPair? Mean { get; init; }

    /// <summary>A² in seconds as measured on the rig, of C12 and of C34.</summary>
    public PerPair? NoisePower { get; init; }

    /// <summary>
    /// Bayesian detector: H, the ratio of weights that raises the alarm. Where given, it decides the false-alarm rate.
    /// </summary>
    public double? Threshold { get; init; }

    /// <summary>
    /// Bayesian detector: false alarms come at this rate per second over H^<see cref="TailExponent"/>, as measured on the rig.
    /// </summary>
    public double? TailRate { get; init; }

    /// <summary>Bayesian detector: how steeply false alarms fall with H, as measured on the rig. A right model gives 1.</summary>
    public double? TailExponent { get; init; }

    /// <summary>Bayesian detector: for each channel, the weights of up to four past steps that predict a step's noise.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Whitening { get; init; }

    /// <summary>
    /// Bayesian detector: the error rates of each qubit, its priors. By default all are equal, and add up to 10⁻³/τm.
    /// </summary>
    public IReadOnlyList<PauliRates>? ErrorRates { get; init; }

    /// <summary>
    /// Bayesian tracker of a correcting code: the probability that a new syndrome must reach. Where given, it decides the rate of
    /// false corrections.
    /// </summary>
    public double? Confidence { get; init; }

    /// <summary>
    /// Correlator of the three-qubit code: an outer qubit has flipped if one filtered parity is below the first while the other
    /// is above the second, and the middle qubit if both are below the third. By default −0.5, 0.72 and −0.39.
    /// </summary>
    public IReadOnlyList<double>? Thresholds { get; init; }

    /// <summary>Correlator of the nine-qubit code: it waits until every correlator is this far from 0. By default 0.56.</summary>
    public double? Band { get; init; }

    /// <summary>Correcting codes: how long the signals take to follow one of the rig's pulses. By default 2 τm.</summary>
    public double? PulseSettling { get; init; }

    /// <summary>The code path of the filters.</summary>
    public VectorWidth VectorWidth { get; init; }

    // Whitening divides by 1 − Σ weights, so a sum near 1 would amplify the noise without bound.
    internal static bool CanWhiten(IReadOnlyList<double> weights) =>
        weights.Count <= MostWhiteningWeights && weights.All(double.IsFinite) && weights.Sum() <= 0.99;

    /// <summary>How often the configured errors flip C12, which Z and Y errors do, or C34, which X and Y errors do.</summary>
    internal double FlipRate(int pair) => ErrorRates?.Sum(qubit => qubit.Y + (pair == 0 ? qubit.Z : qubit.X)) ?? 0;

    /// <summary>How often the configured errors flip one of <see cref="Code.Stabilizers"/>.</summary>
    internal double FlipRate(Code code, int stabilizer)
    {
        bool Flips(int qubit, Syndrome kind) => ((code.SyndromeOf(PauliString.On(qubit + 1, kind)) >> stabilizer) & 1) != 0;
        double Rate(PauliRates rates, int qubit) =>
            (Flips(qubit, Syndrome.X) ? rates.X + rates.Y : 0) + (Flips(qubit, Syndrome.Z) ? rates.Z + rates.Y : 0);
        return ErrorRates?.Select(Rate).Sum() ?? 0;
    }

    internal void Validate() => Validate(Code.BaconShor4);

    internal void Validate(Code code)
    {
        bool setsPairs = (Kernel, Form, Theta) != (default, default, 1) || (Mean ?? NoisePower) is not null
            || (Threshold ?? TailRate ?? TailExponent) is not null;
        Require.That(
            !setsPairs || !code.Corrects,
            $"The kernel, form, Θ, mean, noise power, threshold and tail are for {Code.BaconShor4}, and not for {code}.");
        Require.That(
            (Confidence ?? PulseSettling) is null || code.Corrects,
            $"{code} corrects nothing, so it takes no confidence and no settling time.");
        Require.That(Thresholds is null || code == Code.BitFlip3, $"The thresholds are for {Code.BitFlip3}, and not for {code}.");
        Require.That(Band is null || code == Code.BaconShor9, $"The band is for {Code.BaconShor9}, and not for {code}.");
        Require.That(TauC is null || code.HasReadout, $"{code} multiplies no channels, so it takes no τc.");
        Require.That(Confidence is null or (>= 0.5 and < 1), $"The confidence must be from 0.5 to below 1, not {Confidence}.");
        Require.That(
            Thresholds is null or [> -1 and < 1, > -1 and < 1, > -1 and < 1],
            "The thresholds must be three numbers between -1 and 1.");
        Require.That(Band is null or (>= 0 and < 1), $"The band must be from 0 to below 1, not {Band}.");
        Require.That(PulseSettling is null or (>= 0 and <= 1), "The settling time of a pulse must be from 0 to 1 s.");
        Require.That(Theta is > 0 and < 2, $"Θ must be between 0 and 2, not {Theta}.");
        Require.Positive(FalseAlarmRate, "The false-alarm rate");
        Require.Positive(Integration, "The integration time");
        Require.Positive(TauC, "τc");
        Require.That(
            Threshold is null or (>= BayesDesign.LeastThreshold and <= BayesDesign.MostThreshold),
            $"The threshold must be from {BayesDesign.LeastThreshold} to {BayesDesign.MostThreshold}, not {Threshold}.");
        Require.Positive(TailRate, "The tail's rate");
        Require.Positive(TailExponent, "The tail's exponent");
        Require.That(
            Whitening is null || (Whitening.Count == code.ChannelCount && Whitening.All(CanWhiten)),
            $"Whitening takes up to {MostWhiteningWeights} weights for each of the {code.ChannelCount} channels, "
            + "which must add up to 0.99 at most.");
        Require.That(
            ErrorRates is null || (ErrorRates.Count == code.Qubits && ErrorRates.All(rates => rates.ArePossible)),
            $"Error rates must be finite and at least 0, for each of the {code.Qubits} qubits.");
        for (int pair = 0; pair < 2; pair++)
        {
            Require.Positive(Mean?[pair], "A correlator's mean");
            Require.Positive(NoisePower?[pair], "A correlator's noise power");
        }
    }
}
