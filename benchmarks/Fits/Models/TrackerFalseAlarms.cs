using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Fits;

/// <summary>Fits each code's <see cref="CommandFit"/> to the tracker's commands on error-free signals.</summary>
internal static class TrackerFalseAlarms
{
    private static readonly double[] Steps = [0.02, 0.1, 0.25, 0.5, 1];

    public static IEnumerable<FitProblem> Simulate(Sampling sampling)
    {
        yield return Simulate(sampling, Code.BitFlip3, efficiencies: [1], commands: 1000);
        yield return Simulate(sampling, Code.BaconShor9, efficiencies: [0.3, 0.55, 1], commands: 300);
    }

    /// <summary>Counts about so many commands.</summary>
    public static FitPoint Simulate(TrackerDesign design, int commands, ulong seed)
    {
        double duration = commands / design.Sides.Sum(TrackerTheory.CommandRate);
        return new FitPoint(
            TrackerTrials.Label(design),
            TrackerTrials.CommandRate(design, duration, seed),
            fit => design.Sides.Sum(side => TrackerTheory.CommandRate(side, FitOf(fit))));
    }

    private static CommandFit FitOf(double[] fit) => new(fit[0], fit[1], fit[2], fit[3], fit.ElementAtOrDefault(4));

    private static FitProblem Simulate(Sampling sampling, Code code, double[] efficiencies, int commands)
    {
        TrackerDesign[] grid = [.. SimulatedRig.Grid(efficiencies, Steps).SelectMany(rig => Designs(code, rig))];
        var points = sampling.Run(grid, (design, seed) => Simulate(design, sampling.Scale(commands), seed));
        var source = CommandFit.Of(grid[0].Sides[0].Side);
        Constant[] constants =
        [
            new(nameof(source.Overshoot), source.Overshoot),
            new(nameof(source.Chatter), source.Chatter),
            new(nameof(source.Damping), source.Damping),
            new(nameof(source.DampingPower), source.DampingPower),
            .. code.HasReadout ? [new Constant(nameof(source.Shortfall), source.Shortfall)] : Array.Empty<Constant>(),
        ];
        return new FitProblem($"{nameof(CommandFit)} of {code}", constants, points);
    }

    // The lowest rate is per step, so that short steps take no longer to simulate.
    private static IEnumerable<TrackerDesign> Designs(Code code, SimulatedRig rig)
    {
        yield return TrackerTrials.Design(code, rig, new() { FalseAlarmRate = 1e-3 });
        yield return TrackerTrials.Design(code, rig, new() { FalseAlarmRate = (code.HasReadout ? 1.5e-5 : 4e-6) / rig.Step });
        yield return TrackerTrials.Crowded(code, rig, confidence: 0.6, crowding: 0.03);
        yield return TrackerTrials.Crowded(code, rig, confidence: 0.9, crowding: 0.6);
    }
}
