using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Fits;

/// <summary>Measures a tracker's false corrections and response times.</summary>
internal static class TrackerTrials
{
    // In τm: the time before an error, in which the odds reach their usual level, and the longest wait for its correction.
    private const double LeadTime = 60;
    private const double LongestWait = 3000;
    private const int StepsInChunk = 32;

    public static TrackerDesign Design(Code code, SimulatedRig rig, DetectorSettings detector) =>
        TrackerDesign.Choose(new CorrectorSetup(code, rig.Measurement, detector, rig.Step));

    /// <summary>With the error rates that give this crowding, in the sense of <see cref="TrackerTheory"/>.</summary>
    public static TrackerDesign Crowded(Code code, SimulatedRig rig, double confidence, double crowding)
    {
        var side = Design(code, rig, new() { Confidence = confidence }).Sides[0];
        double rate = crowding * TrackerTheory.Growth(side) / (side.ConfidenceOdds * code.Qubits);
        var rates = Enumerable.Repeat(new PauliRates(rate, 0, rate), code.Qubits);
        return Design(code, rig, new() { Confidence = confidence, ErrorRates = [.. rates] });
    }

    public static string Label(TrackerDesign design) =>
        $"η {design.Setup.Measurement.Efficiency[0]}, dt {design.Setup.StepPeriod}, "
        + $"Γ {design.Sides[0].TestedRate:G2}, c {design.Confidence:F2}";

    /// <summary>The rate of commands on one long error-free record.</summary>
    public static Measured CommandRate(TrackerDesign design, double duration, ulong seed)
    {
        var signals = new HoppingSignals(design.Setup, seed);
        var tracker = design.Create();
        double chunkTime = Signals.MaxChunk * design.Setup.StepPeriod;
        long chunks = (long)Math.Ceiling(duration / chunkTime);
        int commands = 0;
        for (long chunk = 0; chunk < chunks; chunk++)
        {
            commands += Take(tracker, signals.Next());
        }

        // Commands come in pairs, and it is the pairs that are independent.
        var rate = Measured.Rate(commands, chunks * chunkTime);
        return rate with { Error = Math.Sqrt(2) * rate.Error };
    }

    /// <summary>The mean time until the frame first has the syndrome of an X error, on each qubit in turn.</summary>
    public static Measured ResponseTime(TrackerDesign design, int shots, ulong seed)
    {
        var code = design.Code;
        var signals = new HoppingSignals(design.Setup, seed);
        var tracker = design.Create();
        double chunksInTauM = design.Setup.Measurement.TauM.Mean / (StepsInChunk * design.Setup.StepPeriod);
        List<double> delays = [];
        for (int shot = 0; shot < shots; shot++)
        {
            tracker.Reset();
            for (int chunk = 0; chunk < LeadTime * chunksInTauM; chunk++)
            {
                Take(tracker, signals.Next(StepsInChunk));
            }

            // A false correction that still stands might be this very error's.
            if (!tracker.Frame.IsIdentity)
            {
                continue;
            }

            var error = PauliString.On(1 + (shot % code.Qubits), Syndrome.X);
            signals.Apply(error);
            if (StepsToUndo(tracker, signals, code, error, (int)(LongestWait * chunksInTauM)) is { } steps)
            {
                delays.Add(steps * design.Setup.StepPeriod);
            }

            signals.Apply(error);
        }

        return Measured.Mean(delays);
    }

    /// <summary>Passes a chunk through a tracker, and counts its commands.</summary>
    public static int Take(ICorrector tracker, Signals steps)
    {
        int commands = 0;
        tracker.Load(steps);
        while (tracker.TryFindAlarm(out var alarm))
        {
            commands += alarm.Correction.Weight;
        }

        return commands;
    }

    private static int? StepsToUndo(ICorrector tracker, HoppingSignals signals, Code code, PauliString error, int chunks)
    {
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            tracker.Load(signals.Next(StepsInChunk));
            while (tracker.TryFindAlarm(out var alarm))
            {
                if (code.SyndromeOf(tracker.Frame * error) % Side.Syndromes == 0)
                {
                    return (chunk * StepsInChunk) + alarm.Step + 1;
                }
            }
        }

        return null;
    }
}
