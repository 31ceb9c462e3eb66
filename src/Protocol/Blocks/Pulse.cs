namespace SyndromeMonitor.Protocol;

/// <summary>A Pauli operator that the rig has applied to one qubit, as a rule to obey a <c>correct</c> command.</summary>
/// <param name="Pauli">X, Y or Z.</param>
/// <param name="Qubit">Counted from 1.</param>
/// <param name="Tick">The first tick of the shot after the pulse.</param>
public readonly record struct Pulse(Syndrome Pauli, int Qubit, ulong Tick);
