namespace SyndromeMonitor.Codes;

/// <summary>A product of measured operators that no measurement changes.</summary>
/// <param name="Detects">X for a product of Z channels, and Z for one of X channels.</param>
/// <param name="Channels">Its factors.</param>
internal readonly record struct Stabilizer(Syndrome Detects, ChannelSet Channels);
