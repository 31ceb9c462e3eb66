using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>
/// Yield against logical error for one storage time, over a range of false-alarm rates, and the point to choose.
/// <see cref="Measure"/> makes it; <see cref="CurveText"/> and <see cref="CurveReport"/> show it. Times are in seconds.
/// </summary>
internal sealed record YieldCurve
{
    /// <summary>The limits of <see cref="AllowedLoss"/>.</summary>
    public const double LeastAllowedLoss = 0.02;
    public const double MostAllowedLoss = 0.25;

    private const int Rates = 8;
    private const double MostFalseAlarmsInAShot = 4;
    private const double MostFalseAlarmsPerTauM = 0.1;
    private const double MostErrorsInAShot = 15;
    private const long TicksForAPoint = 6_000_000;
    private const long MostTicksInATrial = 40_000;
    private const long LeastTrials = 300;
    private const long MostTrials = 15_000;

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
    public static string? Obstacle(MonitorSettings monitor, NoiseModel noise)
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
            return $"A shot holds {CurveText.Number(errors)} errors on average, so hardly any is decoded. Keep shot.storage and "
                + $"shot.readout together well under {CurveText.Time(MostErrorsInAShot / errorRate)}.";
        }

        var slowest = new TrialShot(At(monitor, RoundRates(monitor).Min()), noise, bandwidth: null);
        return slowest.Work <= MostTicksInATrial
            ? null
            : $"Yield and logical error would take too long to simulate: a shot is the work of {slowest.Work:N0} ticks, and the "
                + $"limit is {MostTicksInATrial:N0}. Check shot.readout and measurement.efficiency, or measure them with sweep.";
    }

    /// <summary>Simulates the curve on all cores, in a few seconds. The same arguments give the same curve.</summary>
    /// <param name="monitor">With the storage time. Of the input, only the sample period, decimation and blanking count.</param>
    /// <param name="noise">The errors that happen. The Bayesian detector's priors stay those of the settings.</param>
    /// <param name="bandwidth">The corner of each channel's amplifier in hertz, or null for white noise.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="InputException">There is an <see cref="Obstacle"/>.</exception>
    public static YieldCurve Measure(MonitorSettings monitor, NoiseModel noise, PerChannel? bandwidth, CancellationToken cancellation)
    {
        if (Obstacle(monitor, noise) is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        double[] rates = RoundRates(monitor);
        var points = rates.Select(rate => At(monitor, rate)).Append(monitor)
            .AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(settings => MeasurePoint(settings, noise, bandwidth, cancellation)).ToList();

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

    /// <summary>The one point of the detector as it is set. Null if it is too slow to simulate.</summary>
    public static CurvePoint? MeasurePoint(
        MonitorSettings monitor, NoiseModel noise, PerChannel? bandwidth, CancellationToken cancellation)
    {
        var shot = new TrialShot(monitor, noise, bandwidth);
        int trials = (int)Math.Clamp(TicksForAPoint / shot.Work, LeastTrials, MostTrials);
        return shot.Work <= MostTicksInATrial ? PointSimulation.Measure(shot, trials, cancellation) : null;
    }

    /// <summary>The settings with this false-alarm rate, and without whatever would overrule it.</summary>
    public static MonitorSettings At(MonitorSettings monitor, double falseAlarmRate)
    {
        var detector = monitor.Detector.Kind == DetectorKind.Bayes
            ? monitor.Detector with { Threshold = null }
            : monitor.Detector with { Integration = null };
        return monitor with { Detector = detector with { FalseAlarmRate = falseAlarmRate } };
    }

    public bool IsWorseThanBareQubit(CurvePoint point) => point.LogicalError.Value > BareQubitError;

    private static double ReadoutTime(MonitorSettings monitor) => monitor.ReadoutTicks * monitor.Input.SamplePeriod;

    private static bool IsNear(double rate, double other) => Math.Abs(other / rate - 1) < 1e-3;

    // 1, 3, 10, 30 and so on, up to where false alarms end most shots or the detector can go no faster.
    private static double[] RoundRates(MonitorSettings monitor)
    {
        double highest = Math.Min(
            MostFalseAlarmsInAShot / monitor.Shot.Storage!.Value, MostFalseAlarmsPerTauM / monitor.Measurement.TauM.Mean);
        highest = Math.Min(highest, At(monitor, highest).Predict().FalseAlarmRate) * 1.001;
        int decade = (int)Math.Floor(Math.Log10(highest));
        return
        [
            .. Enumerable.Range(decade - Rates, Rates + 1).Select(power => Math.Pow(10, power))
                .SelectMany(unit => new[] { unit, 3 * unit })
                .Where(rate => rate <= highest).TakeLast(Rates).Select(rate => Significant.Round(rate, 1)),
        ];
    }
}
