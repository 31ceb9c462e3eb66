using SyndromeMonitor.Decoder;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>
/// Yield against logical error for one storage time, over a range of false-alarm rates, and the point to choose.
/// <see cref="Measure"/> makes it; <see cref="CurveText"/> and <see cref="CurveReport"/> show it. Times are in seconds.
/// </summary>
internal sealed record YieldCurve
{
    private const double LeastAllowedLoss = 0.02;
    private const double MostAllowedLoss = 0.25;
    private const double MostErrorsInAShot = 15;

    /// <summary>In order of rising false-alarm rate, with the configured point among them.</summary>
    public required IReadOnlyList<CurvePoint> Points { get; init; }

    /// <summary>The highest round rate that loses at most <see cref="AllowedLoss"/>; the lowest rate if all lose more.</summary>
    public required CurvePoint Recommended { get; init; }

    /// <summary>The detector as it was given. Null if it is too slow to simulate.</summary>
    public required CurvePoint? Configured { get; init; }

    /// <summary>
    /// The share of error-free shots that false alarms may end: the share of shots that real errors strike, within limits.
    /// </summary>
    public required double AllowedLoss { get; init; }

    /// <summary>The probability that the best qubit alone changes during the storage and the readout.</summary>
    public required double BareQubitError { get; init; }

    /// <summary>The mean number of errors during the storage and the readout.</summary>
    public required double ErrorsPerShot { get; init; }

    public required double Storage { get; init; }

    public required double Readout { get; init; }

    /// <summary>Why there is no curve for these settings, and what would give one. Null if there is one.</summary>
    public static string? WhyNoCurve(MonitorSettings monitor, NoiseModel noise)
    {
        double errorRate = ErrorRates.Total(noise);
        if (errorRate == 0)
        {
            return "Yield and logical error need the qubits' noise: give noise.t1, noise.t_phi or the rates under [noise].";
        }

        if (monitor.Shot.Storage is not { } storage)
        {
            return "Yield and logical error need the storage time: give shot.storage.";
        }

        double errors = errorRate * (storage + ReadoutTime(monitor));
        if (errors > MostErrorsInAShot)
        {
            return $"A shot holds {Show.Number(errors)} errors on average, so hardly any is decoded. Keep shot.storage and "
                + $"shot.readout together well under {Show.Time(MostErrorsInAShot / errorRate)}.";
        }

        var slowest = new TrialShot(FalseAlarmRates.Apply(monitor, FalseAlarmRates.Round(monitor).Min()), noise, bandwidth: null);
        if (slowest.Work > PointSimulation.MostWork)
        {
            return $"Yield and logical error would take too long to simulate: a shot is the work of {slowest.Work:N0} ticks, and "
                + $"the limit is {PointSimulation.MostWork:N0}. Check shot.readout and measurement.efficiency, or measure them "
                + "with sweep.";
        }

        return null;
    }

    /// <summary>Simulates the curve on all cores, in a few seconds. The same arguments give the same curve.</summary>
    /// <param name="monitor">With the storage time. Of the input, only the sample period, decimation and blanking count.</param>
    /// <param name="noise">The errors that happen. The Bayesian detector's priors stay those of the settings.</param>
    /// <param name="bandwidth">The corner of each channel's amplifier in hertz, or null for white noise.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="InputException"><see cref="WhyNoCurve"/> gives a reason.</exception>
    public static YieldCurve Measure(
        MonitorSettings monitor, NoiseModel noise, PerChannel? bandwidth, CancellationToken cancellation)
    {
        if (WhyNoCurve(monitor, noise) is { } reason)
        {
            throw new InputException(reason);
        }

        double[] rates = FalseAlarmRates.Round(monitor);
        var points = rates.Select(rate => FalseAlarmRates.Apply(monitor, rate)).Append(monitor)
            .AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(settings => PointSimulation.Measure(settings, noise, bandwidth, cancellation)).ToList();

        // The prediction meets a round rate only up to rounding.
        List<CurvePoint> round = [.. rates.Zip(points, (rate, point) => point! with { FalseAlarmRate = rate })];
        var configured = round.Find(point => IsNear(point.FalseAlarmRate, points[^1]?.FalseAlarmRate ?? 0)) ?? points[^1];
        double storage = monitor.Shot.Storage!.Value;
        double readout = ReadoutTime(monitor);
        double errors = ErrorRates.Total(noise) * (storage + readout);
        double allowedLoss = Math.Clamp(1 - Math.Exp(-errors), LeastAllowedLoss, MostAllowedLoss);
        return new YieldCurve
        {
            Points = [.. round.Append(configured).OfType<CurvePoint>().Distinct().OrderBy(point => point.FalseAlarmRate)],
            Recommended = round.FindLast(point => point.FalseAlarmLoss.Value <= allowedLoss) ?? round[0],
            Configured = configured,
            AllowedLoss = allowedLoss,
            BareQubitError = ErrorRates.BestBareQubit(noise, storage + readout),
            ErrorsPerShot = errors,
            Storage = storage,
            Readout = readout,
        };
    }

    public bool IsWorseThanBareQubit(CurvePoint point) => point.LogicalError.Value > BareQubitError;

    private static double ReadoutTime(MonitorSettings monitor) => monitor.ReadoutTicks * monitor.Input.SamplePeriod;

    private static bool IsNear(double rate, double other) => Math.Abs(other / rate - 1) < 1e-3;
}
