using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Decoder;

/// <summary><see cref="ShotSettings"/>, checked and counted in the rig's ticks.</summary>
/// <param name="StorageTicks">Null where the rig or the operator ends the storage.</param>
/// <param name="ReadoutTicks">How many ticks are summed to read the gauge.</param>
/// <param name="MaxLateError">Null for no limit.</param>
/// <param name="Policy">What follows an alarm.</param>
internal readonly record struct ShotPlan(ulong? StorageTicks, ulong ReadoutTicks, double? MaxLateError, AlarmPolicy Policy)
{
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static ShotPlan Of(MonitorSettings settings)
    {
        var shot = settings.Shot;
        Require.Positive(shot.Storage, "The storage time");
        Require.Positive(shot.Readout, "The readout time");
        Require.That(
            shot.MaxLateError is null || (shot.MaxLateError is > 0 and <= 1 && settings.Detector.Kind == DetectorKind.Bayes),
            "A limit on late errors must be a probability above 0, and needs the Bayesian detector.");
        return new ShotPlan(settings.StorageTicks, settings.ReadoutTicks, shot.MaxLateError, AlarmPolicy.Of(shot.OnSyndrome));
    }
}
