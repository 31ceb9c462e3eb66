using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Fits;

/// <summary>Fits <see cref="OvershootFit"/> to the correlators' false alarms, for each kernel and form.</summary>
internal static class CorrelatorFalseAlarms
{
    private const int AlarmsAtAPoint = 300;
    private static readonly double[] Efficiencies = [0.2, 0.5, 1];
    private static readonly double[] Steps = [0.025, 0.1, 0.25];
    private static readonly double[] Thetas = [0.6, 1, 1.3, 1.6];

    // Per step, so that short steps take no longer to simulate. Per τm they run from 2·10⁻⁵ to 10⁻³.
    private static readonly double[] RatesPerStep = [2.5e-5, 5e-6];

    private static readonly DetectorSettings[] Variants =
    [
        .. from kernel in Enum.GetValues<CorrelatorKernel>()
           from form in Enum.GetValues<CorrelatorForm>()
           select new DetectorSettings { Kernel = kernel, Form = form },
    ];

    public static IEnumerable<FitProblem> Simulate(Sampling sampling) => Simulate(
        sampling,
        from rig in SimulatedRig.Grid(Efficiencies, Steps)
        from theta in Thetas
        from perStep in RatesPerStep
        select new Setting(rig, theta, perStep / rig.Step));

    public static IEnumerable<FitProblem> Simulate(Sampling sampling, IEnumerable<Setting> grid)
    {
        var points = sampling.Run(grid, (setting, seed) => Simulate(setting, sampling.Scale(AlarmsAtAPoint), seed));
        return Variants.Select((variant, index) => Problem(variant, [.. points.Select(ofSetting => ofSetting[index])]));
    }

    // The variants can share a record, since each has a fit of its own.
    private static FitPoint[] Simulate(Setting setting, int alarms, ulong seed)
    {
        var rig = setting.Rig;
        DetectorSettings WithIntegration(DetectorSettings variant)
        {
            var detector = variant with { Theta = setting.Theta, FalseAlarmRate = setting.Rate };
            return detector with { Integration = CorrelatorDesign.Choose(rig.Measurement, detector, rig.Step).Integration };
        }

        FitPoint Point(DetectorSettings detector, Measured rate) => new(
            $"{rig}, Θ {detector.Theta}, Tc {detector.Integration:F1}",
            rate,
            fit => CorrelatorDesign.Choose(rig.Measurement, detector, rig.Step, new(fit[0], fit[1], fit[2])).FalseAlarmRate);

        DetectorSettings[] detectors = [.. Variants.Select(WithIntegration)];
        return [.. detectors.Zip(rig.FalseAlarmRates(detectors, alarms / setting.Rate, seed), Point)];
    }

    private static FitProblem Problem(DetectorSettings variant, FitPoint[] points)
    {
        var source = OvershootFit.For(variant.Kernel, variant.Form);
        Constant[] constants =
        [
            new(nameof(source.Constant), source.Constant),
            new(nameof(source.PerJump), source.PerJump),
            new(nameof(source.PerTilt), source.PerTilt),
        ];
        return new FitProblem($"OvershootFit.For({variant.Kernel}, {variant.Form})", constants, points);
    }

    /// <summary>A rig and a threshold, with Tc chosen for about this rate of false alarms.</summary>
    public sealed record Setting(SimulatedRig Rig, double Theta, double Rate);
}
