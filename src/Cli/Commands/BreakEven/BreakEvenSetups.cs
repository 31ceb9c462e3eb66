using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Commands.BreakEven;

/// <summary>Takes from the configuration of any code what all codes share, and makes a setup for each curve.</summary>
internal static class BreakEvenSetups
{
    private static readonly Key<double[]>[] Averaged = [MeasurementKeys.TauM, MeasurementKeys.Efficiency];

    private static readonly Key[] Kept =
    [
        InputKeys.SamplePeriod, InputKeys.Decimate, EmulatorKeys.Correction, EmulatorKeys.PulseDelay, EmulatorKeys.BlockTicks,
        CorrectionKeys.PulseSettling,
    ];

    public static List<MemorySetup> Of(Config given, IEnumerable<Code> codes)
    {
        var shared = Schema.Keys.Except(Kept).Aggregate(given, (config, key) => config.Without(key));
        shared = Averaged.Aggregate(shared, (config, key) => config.With(key, [given.Get(key).Average()]));
        return
        [
            .. from code in codes
               from kind in Enum.GetValues<DetectorKind>()
               let config = shared.With(CodeKeys.Name, code).With(DetectorKeys.Kind, kind).Checked()
               select new MemorySetup(config.Monitor(), config.Rig(seed: 0)),
        ];
    }

    /// <summary>The other keys that differ from their defaults.</summary>
    public static string[] Unused(Config given) =>
    [
        .. Schema.Keys.Except(Kept).Except(Averaged).Where(key => given.TextOf(key) != key.DefaultTextFor(given.Code))
            .Select(key => key.Name),
    ];
}
