namespace SyndromeMonitor.Detector;

/// <summary>The checks that are in force, and what they need to know of the shots.</summary>
/// <param name="Checks">The checks.</param>
/// <param name="ReadoutTicks">The length of the readout phase.</param>
/// <param name="ByStretches">Whether alarms let a shot go on, so that it must be judged before it ends.</param>
internal readonly record struct EvidencePlan(EvidenceSettings Checks, ulong ReadoutTicks, bool ByStretches)
{
    /// <summary>No checks, for callers that want only the alarms.</summary>
    public static EvidencePlan None { get; } = new(EvidenceSettings.Off, ReadoutTicks: 1, ByStretches: false);
}
