using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Checks which channels make up each stabilizer, and which way round, and mends what has one simple remedy.</summary>
internal static class TripleWiring
{
    public const int MostSlices = 300_000;
    private const int MostSearchedSlices = 60_000;

    // χ² by which another channel must fit better in the middle of a triple.
    private const double LeastLead = 16;

    public static int[][] Triples(Code code) => [.. code.Stabilizers.ToArray().Select(stabilizer => stabilizer.Channels.Members)];

    /// <summary>The settings with which every triple starts with a positive product.</summary>
    /// <exception cref="InputException">There are none, or no single ones.</exception>
    public static InputSettings Mend(StretchReader reader, InputSettings input, Stretch[] storage, double decay)
    {
        int[][] triples = Triples(input.Code);
        var products = new TripleProducts(reader, input, storage, triples, decay, MostSlices);
        int[][] missing = [.. triples.Where((_, triple) => products.Sign(triple) == 0)];
        if (missing.Length > 0)
        {
            int[][] found = Search(reader, input, storage, [.. missing.SelectMany(triple => triple)], decay);
            int[] sources = Sources(missing, found, input.Code)
                ?? throw TripleRefusals.Uncorrelated(reader.Source, input, missing, found, products);
            input = Renamed(input, sources);
            products = new TripleProducts(reader, input, storage, triples, decay, MostSlices);
        }

        // Only the product of the three signs shows, so the middle channel stands for whichever is inverted.
        int[] inverted =
            [.. triples.Where((_, triple) => products.Sign(triple) < 0).Select(triple => triple[TripleModel.Middle])];
        return ChannelSurvey.Rescaled(input, _ => 0, channel => inverted.Contains(channel) ? -1 : 1);
    }

    /// <summary>The fit of a triple as it is listed, unless another of its channels clearly belongs in the middle.</summary>
    public static TripleFit FitWithBestMiddle(LagSpectrum spectrum, int[] triple, double decay)
    {
        var listed = TripleFit.Of(spectrum, triple, decay);
        int[][] others = [[triple[1], triple[0], triple[2]], [triple[0], triple[2], triple[1]]];
        var best = others.Select(order => TripleFit.Of(spectrum, order, decay)).MinBy(fit => fit.Score)!;
        return best.Score < listed.Score - LeastLead ? best : listed;
    }

    /// <summary>The settings in which each channel is the one that was called <paramref name="sources"/> of it.</summary>
    public static InputSettings Renamed(InputSettings input, int[] sources)
    {
        PerChannel Moved(PerChannel values) => PerChannel.From(channel => values[sources[channel]], sources.Length);
        return input with
        {
            ChannelNames = [.. input.Order.Select(channel => input.Code.Channels[Array.IndexOf(sources, channel)])],
            Offset = Moved(input.Offset),
            OffsetQ = input.OffsetQ is { } offset ? Moved(offset) : default(PerChannel?),
            Gain = Moved(input.Gain),
            IqAngle = input.IqAngle is { } angle ? Moved(angle) : default(PerChannel?),
            Delay = Moved(input.Delay),
        };
    }

    // The correlated triples among these channels, clearest first, each channel in one at most.
    private static int[][] Search(StretchReader reader, InputSettings input, Stretch[] storage, int[] channels, double decay)
    {
        int[][] all = [.. from a in channels from b in channels from c in channels where a < b && b < c select new[] { a, b, c }];
        var products = new TripleProducts(reader, input, storage, all, decay, MostSearchedSlices);
        List<int[]> found = [];
        foreach (var (index, triple) in all.Index().OrderByDescending(one => products.Sigmas(one.Index)))
        {
            if (products.Sign(index) != 0 && !found.Any(other => other.Intersect(triple).Any()))
            {
                found.Add(triple);
            }
        }

        return [.. found];
    }

    // A triple that has kept two of its channels gives the name of the third to the stranger. Null if one has kept fewer.
    private static int[]? Sources(int[][] missing, int[][] found, Code code)
    {
        int[] sources = code.AllChannels.Members;
        foreach (int[] triple in missing)
        {
            if (found.Length < missing.Length || found.FirstOrDefault(one => one.Intersect(triple).Count() == 2) is not { } real)
            {
                return null;
            }

            sources[triple.Except(real).Single()] = real.Except(triple).Single();
        }

        return sources;
    }
}
