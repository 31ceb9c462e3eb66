namespace SyndromeMonitor.Detector.Tests;

/// <summary>
/// The textbook forward filter of one kind of error, in double precision. A state is the set of qubits that are flipped, so it
/// needs none of the tracker's tables.
/// </summary>
internal sealed class PlainChain
{
    private readonly CorrectorSetup setup;
    private readonly Syndrome kind;
    private readonly double[] errorRates;
    private readonly PauliString[] operators;
    private readonly ChannelSet[] negative;
    private readonly int[] own, others;
    private double[] weights;

    public PlainChain(CorrectorSetup setup, Syndrome kind, IEnumerable<double> errorRates)
    {
        this.setup = setup;
        this.kind = kind;
        this.errorRates = [.. errorRates];
        var code = setup.Code;
        own = [.. code.AllChannels.Members.Where(channel => code.Channels[channel][0] == (kind == Syndrome.X ? 'Z' : 'X'))];
        others = [.. code.AllChannels.Members.Except(own)];
        operators = [.. Enumerable.Range(0, 1 << code.Qubits).Select(OperatorOf)];
        negative = Array.ConvertAll(operators, code.Flipped);
        weights = new double[operators.Length];
        weights[StateOf(setup.Initial)] = 1;
        foreach (int channel in others)
        {
            Mix(StateOf(code.Gauge(channel)), odds: 1);
        }
    }

    /// <summary>The probability that the product of the starting bits, the errors and the pulses passes a test.</summary>
    public double Probability(Func<PauliString, bool> test) =>
        weights.Where((_, state) => test(operators[state])).Sum() / weights.Sum();

    public void Apply(PauliString pulse) => weights = Moved(StateOf(pulse));

    /// <summary>At most one error, during so many steps.</summary>
    public void AllowErrors(int steps)
    {
        double[] before = [.. weights];
        for (int qubit = 0; qubit < errorRates.Length; qubit++)
        {
            double odds = Math.Tanh(errorRates[qubit] * steps * setup.StepPeriod);
            for (int state = 0; state < weights.Length; state++)
            {
                weights[state] += odds * before[state ^ (1 << qubit)];
            }
        }
    }

    /// <param name="step">A whitened value for each channel, or 0 for one that is ignored.</param>
    /// <param name="readout">Whether the X channels are off.</param>
    public void Take(double[] step, bool readout)
    {
        double dt = setup.StepPeriod;
        foreach (int channel in others)
        {
            double share = readout && kind == Syndrome.X ? 0.02 : 1;
            Mix(StateOf(setup.Code.Gauge(channel)), Math.Tanh(share * dt * Gamma(channel) / 2));
        }

        foreach (int channel in own)
        {
            double a = dt / setup.Measurement.TauM[channel];
            double x = dt * others.Where(other => setup.Code.Gauge(other).Anticommutes(setup.Code.Gauge(channel))).Sum(Gamma);
            double size = readout || x == 0 ? 1 : FittedSize(x);
            double most = a + (4 * Math.Sqrt(a));
            double factor = Math.Exp(Math.Clamp(a * size * step[channel], -most, most));
            for (int state = 0; state < weights.Length; state++)
            {
                weights[state] *= negative[state].Contains(channel) ? 1 / factor : factor;
            }
        }

        double total = weights.Sum();
        weights = Array.ConvertAll(weights, weight => weight / total);
    }

    // The least-squares fit of size²·exp(−x·|lag|) to the correlation of a telegraph signal's averages.
    private static double FittedSize(double x)
    {
        double Correlation(int lag) => lag == 0
            ? 2 * (x - 1 + Math.Exp(-x)) / (x * x)
            : Math.Pow(2 * Math.Sinh(x / 2) / x, 2) * Math.Exp(-x * lag);
        int[] lags = [.. Enumerable.Range(-100, 201).Select(Math.Abs)];
        return Math.Sqrt(lags.Sum(lag => Correlation(lag) * Math.Exp(-x * lag)) / lags.Sum(lag => Math.Exp(-2 * x * lag)));
    }

    private double Gamma(int channel) => 1 / (2 * setup.Measurement.Efficiency[channel] * setup.Measurement.TauM[channel]);

    private void Mix(int flips, double odds)
    {
        double[] moved = Moved(flips);
        for (int state = 0; state < weights.Length; state++)
        {
            weights[state] += odds * moved[state];
        }
    }

    private double[] Moved(int flips) => [.. weights.Select((_, state) => weights[state ^ flips])];

    private int StateOf(PauliString flips) =>
        Enumerable.Range(0, setup.Code.Qubits).Sum(qubit => (flips.At(qubit + 1) & kind) != 0 ? 1 << qubit : 0);

    private PauliString OperatorOf(int state) => Enumerable.Range(0, setup.Code.Qubits)
        .Where(qubit => ((state >> qubit) & 1) != 0)
        .Aggregate(default(PauliString), (product, qubit) => product * PauliString.On(qubit + 1, kind));
}
