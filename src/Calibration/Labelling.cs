using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>What settled which pair is Z.</summary>
internal enum PairEvidence
{
    None,
    Names,
    ShotStart,
    Readout,
}

/// <summary>Which pair is Z, and which way up. Correlations alone give neither.</summary>
/// <param name="Wiring">The result.</param>
/// <param name="Evidence">What decided the pair.</param>
/// <param name="SignIsKnown">Whether the start of the shots gave the sign of Z, on which `gauge` depends.</param>
/// <param name="ContradictsNames">Whether the signals say that the pair named X is Z.</param>
internal sealed record Labelling(Wiring Wiring, PairEvidence Evidence, bool SignIsKnown, bool ContradictsNames)
{
    /// <summary>The pairs as found, in the given order of channels if that has the same pairs.</summary>
    /// <exception cref="InputException">The file's own names make other pairs.</exception>
    public static Wiring InOrderOf(IReadOnlyList<Channel> order, Wiring found, TraceSource source)
    {
        int[] places = [.. Enum.GetValues<Channel>().Select(channel => order.ToList().IndexOf(channel))];
        if (Array.IndexOf(found.Places, places[0]) / 2 == Array.IndexOf(found.Places, places[1]) / 2)
        {
            return found with { Places = places };
        }

        return !source.NamedChannels ? found : throw new InputException(
            $"{source.Name}: the channel named {order[found.Places[0]]} is correlated with {order[found.Places[1]]}, and "
                + $"{order[found.Places[2]]} with {order[found.Places[3]]}. X12 belongs with X34, and Z13 with Z24: correct the "
                + "names or the wiring.");
    }

    public static Labelling Choose(Wiring wiring, bool named, ShotStart start, ReadoutEdge? readout)
    {
        var byStart = start.Settled(readout?.Pair);
        var (pair, evidence) =
            named ? (1, PairEvidence.Names)
            : start.Settled() is { } alone && alone == byStart ? (alone.Pair, PairEvidence.ShotStart)
            : readout?.Pair is { } read ? (read, PairEvidence.Readout)
            : (1, PairEvidence.None);
        int sign = evidence == PairEvidence.None ? 0 : start.Settled(pair)?.Sign ?? 0;
        wiring = pair == 1 ? wiring : wiring.PairsExchanged();
        return new Labelling(
            sign < 0 ? wiring.Inverted(2, 3) : wiring, evidence, sign != 0, named && (byStart?.Pair ?? readout?.Pair) == 0);
    }
}
