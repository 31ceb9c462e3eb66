using System.Numerics.Tensors;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration.Bayes;

/// <summary>
/// Times both detectors on a rig's own error-free steps. An error on qubit 1 only changes the sign of X12, of Z13 or of both
/// from then on, so it can be put into a recording.
/// </summary>
internal sealed class FlipTrials
{
    private const double WaitInTauM = 50;
    private const int LeastTrials = 30;
    private const int EnoughTrials = 1500;
    private readonly ISyndromeDetector[] detectors;
    private readonly long?[] alarms = new long?[2];
    private readonly long[] sums = new long[2];
    private readonly Signals flipped = Signals.Allocate(4);
    private readonly double stepPeriod;
    private readonly long waitSteps;
    private long heard;
    private int trials;

    public FlipTrials(MonitorSettings settings)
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
        trials < LeastTrials ? null : (sums[0] * stepPeriod / trials, sums[1] * stepPeriod / trials);

    public void Add(Signals steps)
    {
        var error = (Syndrome)(1 + (trials % 3));
        var copy = flipped.Slice(0, steps.Length);
        int errorAt = (int)Math.Clamp(waitSteps - heard, 0, steps.Length);
        for (int channel = 0; channel < 4; channel++)
        {
            steps[channel].CopyTo(copy[channel]);
            if ((channel == 0 && error != Syndrome.X) || (channel == 2 && error != Syndrome.Z))
            {
                TensorPrimitives.Negate(steps[channel][errorAt..], copy[channel][errorAt..]);
            }
        }

        for (int index = 0; index < detectors.Length; index++)
        {
            if (alarms[index] is null)
            {
                detectors[index].Load(copy);
                alarms[index] = detectors[index].TryFindAlarm(out var alarm) ? heard + alarm.Step + 1 - waitSteps : null;
            }
        }

        heard += steps.Length;
        if (alarms is [{ } correlator, { } bayes])
        {
            if (correlator > 0 && bayes > 0)
            {
                (sums[0], sums[1], trials) = (sums[0] + correlator, sums[1] + bayes, trials + 1);
            }

            Restart();
        }
    }

    private void Restart()
    {
        heard = 0;
        Array.Clear(alarms);
        Array.ForEach(detectors, detector => detector.Reset());
    }
}
