using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>Logical errors of each kind.</summary>
internal readonly record struct PauliCounts(long X, long Y, long Z)
{
    public long Total => X + Y + Z;

    public static PauliCounts operator +(PauliCounts left, PauliCounts right) =>
        new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    public static PauliCounts Of(Syndrome error) =>
        new(error == Syndrome.X ? 1 : 0, error == Syndrome.Y ? 1 : 0, error == Syndrome.Z ? 1 : 0);
}

/// <summary>
/// How often the logical qubit differed from one look to the next, and to the next but one. Between those two lags, a component
/// of its Bloch vector decays by exp(−2Γt), where Γ is the rate of the errors that flip it. An error that is soon revised shows
/// at both lags and drops out, and errors that undo each other are allowed for, so a shot may be of any length.
/// </summary>
/// <param name="Looks">Those that had two more after them.</param>
/// <param name="Ticks">The sum of their intervals.</param>
/// <param name="Next">The changes by the next look.</param>
/// <param name="Later">The changes by the next but one.</param>
internal readonly record struct LogicalChanges(long Looks, long Ticks, PauliCounts Next, PauliCounts Later)
{
    // Standard errors by which the Bloch vector must still be above 0 at the longer lag.
    private const double LeastSignal = 4;

    /// <summary>The changes that lasted.</summary>
    public long Lasting => Math.Max(0, Later.Total - Next.Total);

    public static LogicalChanges operator +(LogicalChanges left, LogicalChanges right) =>
        new(left.Looks + right.Looks, left.Ticks + right.Ticks, left.Next + right.Next, left.Later + right.Later);

    /// <summary>Logical X, Y and Z errors together, per second. None if the qubit is lost within two looks.</summary>
    public Estimate Rate(double samplePeriod)
    {
        double flips = Decay(Next.X + Next.Y, Later.X + Later.Y);
        double phases = Decay(Next.Z + Next.Y, Later.Z + Later.Y);
        double perLook = (flips + phases + Decay(Next.X + Next.Z, Later.X + Later.Z)) / 4;
        if (double.IsNaN(perLook))
        {
            return Estimate.None;
        }

        if (perLook <= 0)
        {
            return Estimate.Poisson(0, Ticks * samplePeriod);
        }

        // As many Poisson events would give the same relative error. Where errors are rare, that is their number.
        long events = (long)Math.Max(1, Math.Round(4 * perLook * perLook * Looks / (Variance(flips) + Variance(phases))));
        return Estimate.Poisson(events, events).Times(perLook * Looks / (Ticks * samplePeriod));
    }

    // Of a decay, times the looks. It is v + v², where v is the relative variance of one look's sign.
    private static double Variance(double decay) => Math.Exp(2 * Math.Abs(decay)) * double.ExpM1(2 * Math.Abs(decay));

    private double Decay(long next, long later)
    {
        double kept = Looks - (2.0 * later);
        bool isLeft = kept > 0 && kept * kept > LeastSignal * LeastSignal * 4.0 * later * (Looks - later) / Looks;
        return isLeft ? Math.Log((Looks - (2.0 * next)) / kept) : double.NaN;
    }
}
