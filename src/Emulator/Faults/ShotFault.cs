namespace SyndromeMonitor.Emulator;

/// <summary>A fault as it is asked for. Whatever is null is drawn anew for each shot.</summary>
/// <param name="Kind">None stands for any of <see cref="FaultKinds.Instant"/>.</param>
/// <param name="Channel">Its place in the code's channels.</param>
/// <param name="Time">Seconds from the start of the shot.</param>
internal readonly record struct FaultRequest(FaultKind Kind, int? Channel = null, double? Time = null);

/// <summary>The fault of one shot.</summary>
internal readonly record struct ShotFault(FaultKind Kind, int Channel, long Tick)
{
    public const int EveryChannel = -1;

    /// <summary>The ticks by which the cuts between shots have moved.</summary>
    public long Shift { get; init; }
}
