namespace SyndromeMonitor.Simulation;

/// <summary>The errors of a shot. Ticks are the first that an error shows in, and mean nothing while there is none.</summary>
/// <param name="Count">Pauli errors and relaxation jumps.</param>
/// <param name="First">The first of them. A relaxation jump counts as X.</param>
/// <param name="FirstTick">When it happened.</param>
/// <param name="Subspace">Their four-qubit syndrome. After a relaxation jump, the likeliest one.</param>
internal readonly record struct ErrorHistory(int Count, PauliError First, long FirstTick, Syndrome Subspace)
{
    public ErrorHistory With(PauliError error, long tick) => Count == 0
        ? new ErrorHistory(1, error, tick, error.Kind)
        : this with { Count = Count + 1, Subspace = Subspace ^ error.Kind };
}
