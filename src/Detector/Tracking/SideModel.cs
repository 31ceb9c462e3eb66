namespace SyndromeMonitor.Detector;

/// <summary>How likely each move of a side is. Rates are per second, and odds are those of a flip against none.</summary>
/// <param name="Side">The moves.</param>
/// <param name="Measurement">All channels of the code.</param>
/// <param name="StepPeriod">In seconds.</param>
/// <param name="ErrorRates">Of this side's errors on each qubit, as believed.</param>
internal sealed record SideModel(Side Side, MeasurementSettings Measurement, double StepPeriod, IReadOnlyList<double> ErrorRates)
{
    // Smaller odds would lead to denormal numbers, which are slow.
    private const double LeastOdds = 1e-13;

    // With gauge qubits an error takes tens of τm to show, so it is enough to allow for one, and to test, this often.
    private const double RoundInTauM = 0.41;
    private const int MostStepsInRound = 4;

    // The other side's channels ring down as the readout begins, and a late hop must not pass for two errors.
    private const double HopsInReadout = 0.02;

    /// <summary>The probability that a new syndrome must pass.</summary>
    public double Confidence { get; init; } = ConfidenceTest.Usual;

    /// <summary>The confidence test assumes the error rates times this.</summary>
    public double TestScale { get; init; } = 1;

    public double ConfidenceOdds => Confidence / (1 - Confidence);

    /// <summary>Of all errors that the test assumes.</summary>
    public double TestedRate => ErrorRates.Sum(rate => Math.Max(TestScale * rate, LeastOdds / RoundPeriod));

    public double RoundPeriod => StepsInRound * StepPeriod;

    /// <summary>Errors happen at the start of a round, and the confidence is tested at its end.</summary>
    public int StepsInRound =>
        Side.HasGauge ? (int)Math.Clamp(RoundInTauM * Measurement.TauM.Min / StepPeriod, 1, MostStepsInRound) : 1;

    /// <summary>Of an error on a qubit, counted from 1, in a round.</summary>
    public double ErrorOdds(int qubit, bool tested) =>
        Math.Max(LeastOdds, Math.Tanh(ErrorRates[qubit - 1] * (tested ? TestScale : 1) * RoundPeriod));

    /// <summary>The rate at which a channel's value is forgotten, through the channels that it does not commute with.</summary>
    public double Decay(int channel) => Measurement.Decay(Side.Code, Side.Code.Gauge(channel));

    /// <summary>
    /// The size of a channel's signal, which averaging over a step reduces. The model's correlation, size²·kept^lag, is the
    /// least-squares fit to that of the averages.
    /// </summary>
    public double Size(int channel)
    {
        double decay = Decay(channel) * StepPeriod;
        double kept = Math.Exp(-decay);
        double atNoLag = CorrelatorTheory.AveragedSquare(decay);
        double atOneLag = decay > 1e-9 ? Math.Pow((1 - kept) / decay, 2) : 1;
        return Math.Sqrt(((atNoLag * (1 - (kept * kept))) + (2 * atOneLag * kept)) / (1 + (kept * kept)));
    }

    /// <summary>
    /// Of a flip of these gauge bits in a step. Averaged over its outcomes, a channel of the other side applies its operator at
    /// random, at the rate Γ/2.
    /// </summary>
    public double HopOdds(int gauge, bool readout)
    {
        var code = Side.Code;
        int[] others = code.AllChannels.Except(Side.Channels).Members;
        double rate = others.Where(channel => Side.MoveOf(code.Gauge(channel)).Gauge == gauge).Sum(Measurement.Gamma) / 2;
        return Math.Tanh((readout ? HopsInReadout : 1) * rate * StepPeriod);
    }
}
