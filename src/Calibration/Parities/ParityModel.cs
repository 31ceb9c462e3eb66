using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Three qubits that flip at random, seen through two parities. A channel's step x, with parity s = ±1, obeys
/// x − Σ weight·(earlier x) = (1 − Σ weight)·(offset + gain·s) + white noise, which is also what the tracker assumes.
/// A state has a bit for each qubit, qubit 1 lowest. A move is 0 for no flip, or else the qubit that flips.
/// </summary>
/// <param name="Values">The parameters, without bounds: variances and probabilities are held as logarithms.</param>
internal sealed record ParityModel(double[] Values)
{
    public const int Channels = 2;
    public const int Qubits = 3;
    public const int Moves = Qubits + 1;
    public const int States = 1 << Qubits;
    public const int Order = DetectorSettings.MostWhiteningWeights;

    // The places in Values: the numbers of each channel, then groups of one for each qubit.
    public const int Ups = Channels * OfAChannel;
    public const int Downs = Ups + Qubits;
    public const int Starts = Downs + Qubits;
    public const int Injections = Starts + Qubits;
    public const int Count = Injections + Qubits;
    private const int OfAChannel = 3 + Order;

    /// <summary>The state from which the first move is made.</summary>
    public int Initial { get; init; }

    /// <summary>Whether 1 → 0 has a rate of its own.</summary>
    public bool IsDirected { get; init; }

    /// <summary>The slice of every shot before which flips are injected, if there is one.</summary>
    public int? InjectedAt { get; init; }

    public static int OffsetAt(int channel) => channel * OfAChannel;

    public static int GainAt(int channel) => OffsetAt(channel) + 1;

    public static int VarianceAt(int channel) => OffsetAt(channel) + 2;

    public static int WeightsAt(int channel) => OffsetAt(channel) + 3;

    public static int Parity(int state, int channel) => 1 - (2 * (((state >> channel) ^ (state >> (channel + 1))) & 1));

    /// <summary>Levels of ±1 under white noise, any start, and one chance of a flip for all qubits.</summary>
    public static ParityModel Plain(Func<int, double> tauMSteps, double flipsPerSlice) => new ParityModel(new double[Count])
        .With(Enumerable.Range(0, Channels).Select(channel => (GainAt(channel), 1.0)))
        .With(Enumerable.Range(0, Channels).Select(channel => (VarianceAt(channel), Math.Log(tauMSteps(channel)))))
        .With(Enumerable.Range(Ups, 2 * Qubits).Select(place => (place, Math.Log(flipsPerSlice))));

    public double Offset(int channel) => Values[OffsetAt(channel)];

    public double Gain(int channel) => Values[GainAt(channel)];

    public double Variance(int channel) => Math.Exp(Values[VarianceAt(channel)]);

    /// <summary>That of the step before comes first.</summary>
    public double[] Weights(int channel) => Values[WeightsAt(channel)..(WeightsAt(channel) + Order)];

    /// <summary>What whitening leaves of a steady level.</summary>
    public double Shrink(int channel) => 1 - Weights(channel).Sum();

    /// <summary>In steps: the noise density at zero frequency, over the square of the gain.</summary>
    public double TauM(int channel) => Variance(channel) / Math.Pow(Shrink(channel) * Gain(channel), 2);

    /// <summary>The mean number of flips in a slice of a qubit, counted from 0, that holds this bit.</summary>
    public double Rate(int qubit, int bit) => Math.Exp(Values[(IsDirected && bit == 1 ? Downs : Ups) + qubit]);

    /// <summary>The probability of each move, for <see cref="Starts"/> or <see cref="Injections"/>.</summary>
    public double[] Chances(int group) => Normalised([1, .. Values[group..(group + Qubits)].Select(Math.Exp)]);

    /// <summary>The probability of each move from one slice to the next.</summary>
    public double[] ChancesFrom(int state) =>
        Normalised([1, .. Enumerable.Range(0, Qubits).Select(qubit => Rate(qubit, (state >> qubit) & 1))]);

    public ParityModel With(params IEnumerable<(int Place, double Value)> changes)
    {
        double[] values = [.. Values];
        foreach (var (place, value) in changes)
        {
            values[place] = value;
        }

        return this with { Values = values };
    }

    private static double[] Normalised(double[] odds) => [.. odds.Select(one => one / odds.Sum())];
}
