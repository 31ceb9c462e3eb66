using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>The monitor as last heard, and what was lost on the way from it to the browsers.</summary>
/// <param name="Source">Where its events come from.</param>
/// <param name="Status">The latest one; null before the first.</param>
/// <param name="Silence">Seconds since that status, or since the start.</param>
/// <param name="Restarts">How often a new run has followed another.</param>
/// <param name="MissedEvents">Published, but never received here.</param>
/// <param name="SkippedItems">Gone before a browser asked for them, summed over all browsers.</param>
internal sealed record Snapshot(
    string Source, MonitorStatus? Status, double Silence, long Restarts, long MissedEvents, long SkippedItems)
{
    /// <summary>Eight statuses in a row have failed to come.</summary>
    public const double LostSeconds = 2;

    public bool IsUp => Status is { State: not "stopped" } && Silence < LostSeconds;
}
