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
    // Each score is tested for this size against 0, so the line between working and broken is at half of it. They are below 1
    // to leave room for errors and for a rig that is calibrated only roughly.
    private const float UsualSize = 0.7f;
    private const float EarlySize = 0.5f;
    private const float FaintSize = 0.22f;
    private const float PowerSize = 0.8f;

    // The limits are lower than those of the other tests, since two of these must trip together.
    private readonly SequentialTest weak = new(limit: 5.5f, toClear: 5.5f);
    private readonly SequentialTest absent = new(limit: 3.5f, toClear: 3.5f);
    private readonly SequentialTest[] noPower = [new(limit: 11, toClear: 11), new(limit: 11, toClear: 11)];
    private readonly SequentialTest flat = new(limit: 11, toClear: 11);

    public bool Tripped { get; private set; }

    public bool Suspected => Tripped || (weak.Sum > 1 && (flat.Suspected || noPower[0].Suspected || noPower[1].Suspected));

    /// <summary>The channel that lacks its signal, or both.</summary>
    public ChannelSet SilentChannels => (noPower[0].Suspected, noPower[1].Suspected) switch
    {
        (true, false) => ChannelSet.Of(2 * pair),
        (false, true) => ChannelSet.Of((2 * pair) + 1),
        _ => ChannelSet.OfPair(pair),
    };

    public void Add(in StorageEvidence evidence)
    {
        var correlation = evidence.Pair[2 * pair];
        weak.Add(-correlation.LogOdds(UsualSize * tolerance) - evidence.Early[2 * pair].LogOdds(EarlySize * tolerance));
        absent.Add(-correlation.LogOdds(FaintSize * tolerance));
        noPower[0].Add(-evidence.Power[2 * pair].LogOdds(PowerSize * tolerance));
        noPower[1].Add(-evidence.Power[(2 * pair) + 1].LogOdds(PowerSize * tolerance));
        flat.Add(-(evidence.Peak[2 * pair] + evidence.Peak[(2 * pair) + 1]).LogOdds(PowerSize * tolerance));
        bool trips = weak.Tripped && (absent.Tripped || flat.Tripped || noPower[0].Tripped || noPower[1].Tripped);
        if (Tripped && !trips)
        {
            weak.Clear();
            absent.Clear();
            flat.Clear();
            noPower[0].Clear();
            noPower[1].Clear();
        }

        Tripped = trips;
    }
}
