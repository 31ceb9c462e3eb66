using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>A piece of the scrolling plot, with its alarms and corrections, and its shot's termination or frame.</summary>
internal sealed record StripPiece(WaveformEvent Waveform, Outcome[] Marks);

/// <summary>A line of the list of shots. <c>Course</c> holds the shot's corrections and verdict, as far as they came.</summary>
internal sealed record ListedShot(Outcome Outcome, WaveformEvent? Waveform, Outcome[] Course);
