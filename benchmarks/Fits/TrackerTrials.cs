using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Fits;

/// <summary>Measures a tracker's false corrections and response times, on equal channels and in units of τm.</summary>
internal static class TrackerTrials
{
    // In τm: the least time before an error, in which the odds reach their usual level.
    private const double LeadTime = 60;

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
        var record = Record(design, seed);
        var tracker = design.Create();
        double chunkTime = ErrorFreeRecord.Steps * design.Setup.StepPeriod;
        long chunks = (long)Math.Ceiling(duration / chunkTime);
        int commands = 0;
        for (long chunk = 0; chunk < chunks; chunk++)
        {
            commands += Take(tracker, record.Next());
        }

        // Commands come in pairs, and it is the pairs that are independent.
        var rate = Measured.Rate(commands, chunks * chunkTime);
        return rate with { Error = Math.Sqrt(2) * rate.Error };
    }

    /// <summary>The mean time until the frame first has the syndrome of an X error, on each qubit in turn.</summary>
    public static Measured ResponseTime(TrackerDesign design, int shots, ulong seed)
    {
        var record = Record(design, seed);
        var tracker = design.Create();
        double step = design.Setup.StepPeriod;
        List<double> delays = [];
        for (int shot = 0; shot < shots; shot++)
        {
            tracker.Reset();
            for (double time = 0; time < LeadTime; time += ErrorFreeRecord.Steps * step)
            {
                Take(tracker, record.Next());
            }

            // A false correction that still stands might be this very error's.
            if (tracker.Frame.IsIdentity)
            {
                var error = PauliString.On(1 + (shot % design.Code.Qubits), Syndrome.X);
                delays.Add(step * StepsToUndo(tracker, record, design.Code, error));
            }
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

    private static ErrorFreeRecord Record(TrackerDesign design, ulong seed) =>
        new(design.Code, new SimulatedRig(design.Setup.Measurement.Efficiency[0], design.Setup.StepPeriod), seed);

    private static long StepsToUndo(ICorrector tracker, ErrorFreeRecord record, Code code, PauliString error)
    {
        int[] flipped = code.Flipped(error).Members;
        for (long before = 0; ; before += ErrorFreeRecord.Steps)
        {
            var steps = record.Next();
            Array.ForEach(flipped, channel => Negate(steps[channel]));
            tracker.Load(steps);
            while (tracker.TryFindAlarm(out var alarm))
            {
                if (code.SyndromeOf(tracker.Frame * error) % Side.Syndromes == 0)
                {
                    return before + alarm.Step + 1;
                }
            }
        }
    }

    private static void Negate(Span<float> row)
    {
        foreach (ref float value in row)
        {
            value = -value;
        }
    }
}
