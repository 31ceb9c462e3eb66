using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>What decided which pair is Z.</summary>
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
    private const int XPair = 0;
    private const int ZPair = 1;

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

    /// <summary>The wiring with the Z pair in its place and the right way up, as far as the recording shows that.</summary>
    public static Labelling Choose(Wiring wiring, bool named, ShotStart start, ReadoutEdge? readout)
    {
        var (pair, evidence) = FindZPair(named, start, readout?.Pair);
        int sign = evidence == PairEvidence.None ? 0 : start.Conclusion(pair)?.Sign ?? 0;
        int? pairBySignals = start.Conclusion(readout?.Pair)?.Pair ?? readout?.Pair;
        var ordered = pair == ZPair ? wiring : wiring.PairsExchanged();
        var signed = sign < 0 ? ordered.Inverted((int)Channel.Z13, (int)Channel.Z24) : ordered;
        return new Labelling(signed, evidence, SignIsKnown: sign != 0, ContradictsNames: named && pairBySignals == XPair);
    }

    private static (int Pair, PairEvidence Evidence) FindZPair(bool named, ShotStart start, int? pairReadOut)
    {
        if (named)
        {
            return (ZPair, PairEvidence.Names);
        }

        if (start.Conclusion() is { } byStartAlone && byStartAlone == start.Conclusion(pairReadOut))
        {
            return (byStartAlone.Pair, PairEvidence.ShotStart);
        }

        return pairReadOut is { } pair ? (pair, PairEvidence.Readout) : (ZPair, PairEvidence.None);
    }
}
