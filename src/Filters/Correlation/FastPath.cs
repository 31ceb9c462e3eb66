namespace SyndromeMonitor.Filters;

/// <summary>
/// Takes the exponential correlators through a chunk in which neither comes near its floor, keeping no value but the last.
/// That is nearly every chunk, and it takes half the time of working out C at each tick.
/// </summary>
internal abstract class FastPath
{
    /// <summary>Null where there is no such shortcut.</summary>
    public static FastPath? Create(PairProduct inner, OuterAverage outer, VectorWidth width) => width.Resolve() switch
    {
        // Near a² = b, r in the vector code would divide by almost nothing.
        _ when inner.WeightOfPrevious / (1 - outer.Leak) < -0.99 => null,
        VectorWidth.Bits128 => new VectorFastPath<Lanes128>(inner, outer, narrower: null),
        VectorWidth.Bits256 => new VectorFastPath<Lanes256>(inner, outer, Create(inner, outer, VectorWidth.Bits128)),
        VectorWidth.Bits512 => new VectorFastPath<Lanes512>(inner, outer, Create(inner, outer, VectorWidth.Bits256)),
        _ => null,
    };

    /// <summary>Returns how many leading ticks it took: none if a correlator may cross. Neither pair may be flipped.</summary>
    public abstract int Advance(Signals signals);
}
