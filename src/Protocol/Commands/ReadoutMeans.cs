namespace SyndromeMonitor.Protocol;

/// <summary>The normalised means of a whole readout phase. An eigenstate reads ±1.</summary>
internal readonly record struct ReadoutMeans(float Z13, float Z24);
