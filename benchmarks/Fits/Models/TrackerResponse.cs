using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Fits;

/// <summary>Fits each code's <see cref="GrowthFit"/> to the tracker's mean time from an error until it is undone.</summary>
internal static class TrackerResponse
{
    private static readonly double[] Steps = [0.05, 0.25, 1];

    public static IEnumerable<FitProblem> Simulate(Sampling sampling)
    {
        yield return Simulate(sampling, Code.BitFlip3, efficiencies: [1], shots: 3600);
        yield return Simulate(sampling, Code.BaconShor9, efficiencies: [0.3, 0.55, 1], shots: 450);
    }

    public static FitPoint Simulate(TrackerDesign design, int shots, ulong seed) => new(
        TrackerTrials.Label(design),
        TrackerTrials.ResponseTime(design, shots, seed),
        fit => TrackerTheory.ResponseTime(design.Sides[0], new(fit[0], fit[1], fit[2], fit[3], fit.ElementAtOrDefault(4))));

    private static FitProblem Simulate(Sampling sampling, Code code, double[] efficiencies, int shots)
    {
        TrackerDesign[] grid = [.. SimulatedRig.Grid(efficiencies, Steps).SelectMany(rig => Designs(code, rig))];
        var points = sampling.Run(grid, (design, seed) => Simulate(design, sampling.Scale(shots), seed));
        var source = GrowthFit.Of(grid[0].Sides[0].Side);
        Constant[] constants =
        [
            new(nameof(source.Gain), source.Gain),
            new(nameof(source.StepLoss), source.StepLoss),
            new(nameof(source.Baseline), source.Baseline),
            new(nameof(source.Waiting), source.Waiting),
            .. code.HasReadout ? [new Constant(nameof(source.Saturation), source.Saturation)] : Array.Empty<Constant>(),
        ];
        return new FitProblem($"{nameof(GrowthFit)} of {code}", constants, points);
    }

    private static IEnumerable<TrackerDesign> Designs(Code code, SimulatedRig rig)
    {
        yield return TrackerTrials.Design(code, rig, new() { FalseAlarmRate = 1e-3 });
        yield return TrackerTrials.Design(code, rig, new() { FalseAlarmRate = 1e-5 });
        yield return TrackerTrials.Design(code, rig, new() { FalseAlarmRate = 1e-7 });
        yield return TrackerTrials.Crowded(code, rig, confidence: 0.9, crowding: 0.6);
    }
}
