namespace SyndromeMonitor.Detector;

/// <summary>Finds that a pair of channels shares no signal.</summary>
/// <remarks>
/// Frequent errors weaken the correlation too, but leave each channel its signal's power. So a weak correlation trips the test
/// quickly only if a channel lacks that power as well, or the pair's spectra are flat. Loud noise behind a narrow amplifier can
/// mimic both, so a correlation that is all but absent trips the test in any case, later.
/// </remarks>
/// <param name="pair">0 for X12 and X34, 1 for Z13 and Z24.</param>
/// <param name="tolerance">Below 1 where the configured errors are so frequent that less must do.</param>
internal sealed class PairTest(int pair, float tolerance)
{
    // The sizes that are held against none. The line between working and broken is at half of each.
    private const float Usual = 0.7f;
    private const float UsualAtStart = 0.5f;
    private const float Faint = 0.22f;
    private const float Power = 0.8f;
    private readonly SequentialTest weak = new(limit: 5.5f, toClear: 5.5f);
    private readonly SequentialTest absent = new(limit: 3.5f, toClear: 3.5f);
    private readonly SequentialTest[] silent = [new(limit: 11, toClear: 11), new(limit: 11, toClear: 11)];
    private readonly SequentialTest flat = new(limit: 11, toClear: 11);

    public bool Tripped { get; private set; }

    public bool Leans => Tripped || (weak.Sum > 1 && (flat.Leans || silent[0].Leans || silent[1].Leans));

    /// <summary>A bit for the channel that lacks its signal, or for both.</summary>
    public uint Suspects => (silent[0].Leans, silent[1].Leans) switch
    {
        (true, false) => 0b01u << (2 * pair),
        (false, true) => 0b10u << (2 * pair),
        _ => 0b11u << (2 * pair),
    };

    public void Add(in StorageEvidence evidence)
    {
        var correlation = evidence.Pair[2 * pair];
        weak.Add(-correlation.LogOdds(Usual * tolerance) - evidence.Early[2 * pair].LogOdds(UsualAtStart * tolerance));
        absent.Add(-correlation.LogOdds(Faint * tolerance));
        silent[0].Add(-evidence.Power[2 * pair].LogOdds(Power * tolerance));
        silent[1].Add(-evidence.Power[(2 * pair) + 1].LogOdds(Power * tolerance));
        flat.Add(-(evidence.Peak[2 * pair] + evidence.Peak[(2 * pair) + 1]).LogOdds(Power * tolerance));
        bool trips = weak.Tripped && (absent.Tripped || flat.Tripped || silent[0].Tripped || silent[1].Tripped);
        if (Tripped && !trips)
        {
            weak.Clear();
            absent.Clear();
            flat.Clear();
            silent[0].Clear();
            silent[1].Clear();
        }

        Tripped = trips;
    }
}
