using System.Numerics.Tensors;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Bayes;

/// <summary>
/// Times both detectors on a rig's own error-free steps. An error on qubit 1 only changes the sign of X12, of Z13 or of both
/// from then on, so it can be put into a recording.
/// </summary>
internal sealed class DelayTrials
{
    private const double WaitInTauM = 50;
    private const int LeastTrials = 30;
    private const int EnoughTrials = 1500;

    private readonly Signals flipped = Signals.Allocate(4);
    private readonly double stepPeriod;
    private readonly long waitSteps;

    // The correlator, and then the Bayesian detector. Delays are in steps, and a false alarm has a negative one.
    private readonly ISyndromeDetector[] detectors;
    private readonly long?[] delays = new long?[2];
    private readonly long[] delaySums = new long[2];
    private long stepsInTrial;
    private int trials;

    public DelayTrials(MonitorSettings settings)
    {
        ISyndromeDetector Create(DetectorKind kind) =>
            Detectors.Create(settings.Input, settings.Measurement, settings.Detector with { Kind = kind }).Detector;
        detectors = [Create(DetectorKind.Correlator), Create(DetectorKind.Bayes)];
        stepPeriod = settings.Input.StepPeriod;
        waitSteps = (long)(WaitInTauM * settings.Measurement.TauM.Mean / stepPeriod);
        Restart();
    }

    public bool HasEnough => trials >= EnoughTrials;

    /// <summary>The mean time from an X, a Y or a Z error to its alarm. Null if the recording was too short.</summary>
    public (double Correlator, double Bayes)? Delays =>
        trials < LeastTrials ? null : (delaySums[0] * stepPeriod / trials, delaySums[1] * stepPeriod / trials);

    public void Add(Signals steps)
    {
        var error = (Syndrome)(1 + (trials % 3));
        var copy = flipped.Slice(0, steps.Length);
        int errorAt = (int)Math.Clamp(waitSteps - stepsInTrial, 0, steps.Length);
        for (int channel = 0; channel < 4; channel++)
        {
            steps[channel].CopyTo(copy[channel]);
            if (Flips(error, (Channel)channel))
            {
                TensorPrimitives.Negate(steps[channel][errorAt..], copy[channel][errorAt..]);
            }
        }

        for (int index = 0; index < detectors.Length; index++)
        {
            if (delays[index] is null)
            {
                detectors[index].Load(copy);
                delays[index] = detectors[index].TryFindAlarm(out var alarm) ? stepsInTrial + alarm.Step + 1 - waitSteps : null;
            }
        }

        stepsInTrial += steps.Length;
        if (delays is [{ } correlator, { } bayes])
        {
            if (correlator > 0 && bayes > 0)
            {
                delaySums[0] += correlator;
                delaySums[1] += bayes;
                trials++;
            }

            Restart();
        }
    }

    private static bool Flips(Syndrome error, Channel channel) =>
        (channel == Channel.X12 && error != Syndrome.X) || (channel == Channel.Z13 && error != Syndrome.Z);

    private void Restart()
    {
        stepsInTrial = 0;
        Array.Clear(delays);
        Array.ForEach(detectors, detector => detector.Reset());
    }
}
