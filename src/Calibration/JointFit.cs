namespace SyndromeMonitor.Calibration;

/// <summary>
/// The rig and its errors, fitted in turn until neither moves (expectation maximisation). Where errors are rare, they are plain
/// to see under any fair model, and one round is enough.
/// </summary>
/// <param name="Rig">The spectra's fit.</param>
/// <param name="Errors">The errors that it rests on.</param>
/// <param name="Rates">How often they come.</param>
/// <param name="AngleErrors">The standard error of each I/Q angle, in radians.</param>
/// <param name="HasSettled">False if the rounds ran out.</param>
internal sealed record JointFit(
    RigEstimate Rig, ErrorPosterior Errors, MeasuredRates Rates, PerChannel AngleErrors, bool HasSettled)
{
    private const int MostRounds = 12;
    private const int RoundsForAngles = 2;

    // What another round may still be expected to change, in standard errors.
    private const double RigIsSettled = 0.15;
    private const double RatesAreSettled = 0.5;

    // In units of 1/γ.
    private const double SensitivitySample = 5e4;
    private const double Nudge = 1.02;

    // The rates come out high where the signs are in doubt: by about 2% at a certainty of 0.6, and by less or more with the model
    // of a step. It is the mean error at T1 = 20 µs of `benchmarks/calibration.py --only transmon --seeds 40`, over that doubt.
    private const double StepErrorPerDoubt = 0.05;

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
            bool settled = IsSettled(finder, rig, errors);
            if (settled || round == MostRounds)
            {
                var rates = errors.Counts.Rates();
                double fromRig = rates.AreMeasurable ? ErrorFromRig(finder, model, rig, levels.Finite) : 0;
                double fromSteps = StepErrorPerDoubt * (1 - errors.Certainty.Mean);
                return new JointFit(rig, errors, rates.Widened(double.Hypot(fromRig, fromSteps)), angleErrors, settled);
            }

            finder = ErrorFinder.Of(finder.Reader, rig, finder.Input.OffsetTracking);
        }
    }

    // The relative error that the rig's own leaves on the rates. The raw noise is known well, so τm and γ stand for all of it.
    private static double ErrorFromRig(ErrorFinder finder, ErrorModel model, RigEstimate rig, Stretch[] stretches)
    {
        static PerChannel Times(PerChannel values, double factor) => PerChannel.From(channel => values[channel] * factor);
        var quicker = finder with
        {
            Measurement = finder.Measurement with { Efficiency = Times(finder.Measurement.Efficiency, 1 / Nudge) },
        };
        var weaker = quicker with
        {
            Input = finder.Input with { Gain = Times(finder.Input.Gain, 1 / Math.Sqrt(Nudge)) },
            Measurement = quicker.Measurement with { TauM = Times(finder.Measurement.TauM, Nudge) },
        };
        var sample = stretches.UpTo(SensitivitySample / rig.DecayPerTick);
        double LogRate(ErrorFinder under) => Math.Log(under.Find(sample, model).Counts.Improved().Rates.Sum(), Nudge);
        double here = LogRate(finder);
        double byDecay = LogRate(quicker) - here;
        double byTauM = LogRate(weaker) - here;
        return rig.Fit.Measure(fitted => Enumerable.Range(0, 4)
            .Average(channel => (byDecay * Math.Log(fitted.Decay(channel / 2))) + (byTauM * Math.Log(fitted.TauM(channel)))))
            .Error;
    }

    // A change of the model moves the errors, and so the next fit, only as far as they are in doubt.
    private static bool IsSettled(ErrorFinder before, RigEstimate rig, ErrorPosterior errors)
    {
        double Moved(int channel) =>
            Math.Abs(rig.TauM(channel).Value - before.Measurement.TauM[channel]) / rig.TauM(channel).Error;
        var total = errors.Counts.Rates().Total;
        return Enumerable.Range(0, 4).All(channel => Moved(channel) * (1 - errors.Certainty[channel / 2]) < RigIsSettled)
            && Math.Abs(total.Value - errors.Model.Rates.Sum()) < RatesAreSettled * total.Error;
    }
}
