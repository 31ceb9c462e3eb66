namespace SyndromeMonitor.Filters;

/// <summary>A channel over the latest health window, in normalised units.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Noise">The standard deviation of a sample.</param>
/// <param name="Clipped">The fraction of samples on a rail.</param>
internal readonly record struct ChannelLevel(float Mean, float Noise, float Clipped);
