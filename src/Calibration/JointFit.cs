namespace SyndromeMonitor.Calibration;

/// <summary>
/// The rig and its errors, fitted in turn until neither moves (expectation maximisation). Where errors are rare, they are plain
/// to see changed any fair model, and one round is enough.
/// </summary>
/// <param name="Rig">The spectra's fit.</param>
/// <param name="Errors">The errors that it rests on.</param>
/// <param name="Rates">How often they come.</param>
/// <param name="AngleErrors">The standard error of each I/Q angle, in radians.</param>
/// <param name="HasConverged">False if the rounds ran out.</param>
internal sealed record JointFit(
    RigEstimate Rig, ErrorPosterior Errors, MeasuredRates Rates, PerChannel AngleErrors, bool HasConverged)
{
    /// <summary>
    /// An allowance for the rates' upward bias, as a fraction times (1 − certainty). It only widens their uncertainty.
    /// It is the larger of two fits, each good to ±0.01. `benchmarks/calibration.py --only transmon --seeds 40` shows a mean
    /// error of 2% at T1 = 20 µs, where the certainty is 0.6. The explicit test in JointFitTests gives 0.01 from other seeds.
    /// </summary>
    public const double StepBias = 0.05;

    private const int MostRounds = 12;
    private const int RoundsForAngles = 2;

    // Converged means that another round is expected to change less than this, in standard errors.
    private const double RigTolerance = 0.15;
    private const double RateTolerance = 0.5;

    // The rates' dependence on the rig is found by changing τm and γ by this factor, on a sample of this many times 1/γ.
    private const double SensitivityFactor = 1.02;
    private const double SensitivitySample = 5e4;

    /// <param name="finder">With a rough model of the rig.</param>
    /// <param name="model">Rough rates.</param>
    /// <param name="levels">Of the stretches to fit.</param>
    /// <param name="decay">A rough γ, per tick.</param>
    public static JointFit Run(ErrorFinder finder, ErrorModel model, RawLevels levels, double decay)
    {
        RigEstimate? rig = null;
        PerChannel angleErrors = 0;
        for (int round = 1; ; round++)
        {
            var errors = finder.Find(levels.Finite, model);
            var wiring = finder.Wiring;
            model = errors.Counts.Improved();
            if (round <= RoundsForAngles && IqAngles.Corrections(errors, finder.Measurement) is { } turns)
            {
                wiring = wiring.Turned(PerChannel.From(channel => turns[channel].Value));
                angleErrors = PerChannel.From(channel => turns[channel].Error);
            }

            var input = wiring.Input(levels, finder.Input.SamplePeriod);
            rig = rig?.Refit(finder.Reader, wiring, input, errors)
                ?? RigEstimate.Of(finder.Reader, wiring, input, levels.Finite, decay, errors);
            bool converged = IsConverged(finder, rig, errors);
            if (converged || round == MostRounds)
            {
                var rates = errors.Counts.Rates();
                double fromRig = rates.AreMeasurable ? ErrorFromRig(finder, model, rig, levels.Finite) : 0;
                double fromSteps = StepBias * (1 - errors.Certainty.Mean);
                return new JointFit(rig, errors, rates.Widened(double.Hypot(fromRig, fromSteps)), angleErrors, converged);
            }

            finder = ErrorFinder.Of(finder.Reader, rig, finder.Input.OffsetTracking);
        }
    }

    // The rates' relative uncertainty due to that of the rig. The raw noise is known well, so only τm and γ count.
    private static double ErrorFromRig(ErrorFinder finder, ErrorModel model, RigEstimate rig, Stretch[] stretches)
    {
        static PerChannel Times(PerChannel values, double factor) => PerChannel.From(channel => values[channel] * factor);
        var lowerEfficiency = Times(finder.Measurement.Efficiency, 1 / SensitivityFactor);
        var fasterDecay = finder with { Measurement = finder.Measurement with { Efficiency = lowerEfficiency } };
        var longerTauM = fasterDecay with
        {
            Input = finder.Input with { Gain = Times(finder.Input.Gain, 1 / Math.Sqrt(SensitivityFactor)) },
            Measurement = fasterDecay.Measurement with { TauM = Times(finder.Measurement.TauM, SensitivityFactor) },
        };
        var sample = stretches.UpTo(SensitivitySample / rig.DecayPerTick);
        double LogRate(ErrorFinder changed) =>
            Math.Log(changed.Find(sample, model).Counts.Improved().Rates.Sum(), SensitivityFactor);
        double unchanged = LogRate(finder);
        double byDecay = LogRate(fasterDecay) - unchanged;
        double byTauM = LogRate(longerTauM) - unchanged;
        double LogRateUnder(RigModel fitted) => Enumerable.Range(0, 4)
            .Average(channel => (byDecay * Math.Log(fitted.Decay(channel / 2))) + (byTauM * Math.Log(fitted.TauM(channel))));
        return rig.Fit.Measure(LogRateUnder).Error;
    }

    // A change of the model moves the errors, and so the next fit, only as far as they are uncertain.
    private static bool IsConverged(ErrorFinder before, RigEstimate rig, ErrorPosterior errors)
    {
        double Moved(int channel) =>
            Math.Abs(rig.TauM(channel).Value - before.Measurement.TauM[channel]) / rig.TauM(channel).Error;
        var total = errors.Counts.Rates().Total;
        return Enumerable.Range(0, 4).All(channel => Moved(channel) * (1 - errors.Certainty[channel / 2]) < RigTolerance)
            && Math.Abs(total.Value - errors.Model.Rates.Sum()) < RateTolerance * total.Error;
    }
}
