namespace SyndromeMonitor.Detector;

/// <summary>The τc of the triple correlators, and the statistics of each.</summary>
internal sealed record TripleNoise(double TauC, IReadOnlyList<StabilizerNoise> Stabilizers)
{
    // They are slow to work out, and a search for a setting asks for the same ones hundreds of times.
    private static volatile Tuple<CorrectorSetup, TripleNoise>? latest;

    public static TripleNoise Of(CorrectorSetup setup)
    {
        var key = setup with { Detector = new() { TauC = setup.Detector.TauC } };
        if (latest is { } known && known.Item1 == key)
        {
            return known.Item2;
        }

        double tauC = key.Detector.TauC ?? TripleStatistics.BestTauC(key);
        var stabilizers = key.Code.Stabilizers.ToArray();
        var noise = new TripleNoise(tauC, Array.ConvertAll(stabilizers, one => TripleStatistics.Noise(key, one, tauC)));
        latest = Tuple.Create(key, noise);
        return noise;
    }
}
