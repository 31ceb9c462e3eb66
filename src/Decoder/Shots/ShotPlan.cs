namespace SyndromeMonitor.Decoder;

/// <summary><see cref="ShotSettings"/>, checked and counted in the rig's ticks.</summary>
/// <param name="Code">The code.</param>
/// <param name="StorageTicks">Null where the rig or the operator ends the storage.</param>
/// <param name="ReadoutTicks">How many ticks are summed to read the gauge: 0 for a code without that phase.</param>
/// <param name="MaxLateError">Null for no limit.</param>
/// <param name="Policy">What follows an alarm.</param>
internal readonly record struct ShotPlan(
    Code Code, ulong? StorageTicks, ulong ReadoutTicks, double? MaxLateError, AlarmPolicy Policy)
{
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public static ShotPlan Of(MonitorSettings settings)
    {
        settings.Shot.Validate(settings.Code, settings.Detector.Kind);
        return new ShotPlan(
            settings.Code, settings.StorageTicks, settings.ReadoutTicks, settings.Shot.MaxLateError, AlarmPolicy.Of(settings));
    }
}
