using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>A piece of the scrolling plot, with the alarms within it and its shot's termination, which may come later.</summary>
internal sealed record StripPiece(WaveformEvent Waveform, Outcome[] Marks);

/// <summary>A line of the list of terminated shots.</summary>
internal sealed record ListedShot(Outcome Outcome, WaveformEvent? Waveform);
