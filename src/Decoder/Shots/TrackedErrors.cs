namespace SyndromeMonitor.Decoder;

/// <summary>The errors that a shot has had and gone on with. The default is none.</summary>
/// <param name="Subspace">Their product: the subspace that the detector follows.</param>
/// <param name="Mark">The syndrome that the decode command will carry.</param>
/// <param name="FirstTick">Bayesian detector: the estimated tick of the first.</param>
internal readonly record struct TrackedErrors(Syndrome Subspace, Syndrome Mark, ulong? FirstTick)
{
    public TrackedErrors With(Syndrome error, ulong? tick)
    {
        var subspace = Subspace ^ error;

        // Two errors that cancel may be a logical one, so a shot that is back in the code space stays marked.
        var mark = subspace == Syndrome.None ? error : subspace;
        return new TrackedErrors(subspace, mark, FirstTick ?? tick);
    }
}
