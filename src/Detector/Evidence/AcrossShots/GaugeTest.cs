namespace SyndromeMonitor.Detector;

/// <summary>The sequential tests that nine qubits' readouts are at ±1: on each channel, on all, and at the ends.</summary>
/// <param name="channels">How many Z channels are read out.</param>
/// <param name="tolerance">Below 1 where the configured errors are so frequent that less must do.</param>
internal sealed class GaugeTest(int channels, float tolerance)
{
    // The products are tested for this size against 0. Errors lower them, and a wrong gain does so twice.
    private const float Size = 0.6f;
    private readonly SequentialTest[] each = [.. Enumerable.Range(0, channels).Select(_ => NewTest())];
    private readonly SequentialTest all = NewTest();
    private readonly SequentialTest head = NewTest();
    private readonly SequentialTest tail = NewTest();

    public bool Tripped { get; private set; }

    /// <summary>The channels that seem to have no readout, where others have one.</summary>
    public ChannelSet Silent { get; private set; }

    public bool AllSeemSilent => all.Suspected;

    /// <param name="evidence">A shot's readout. It has no weight if the shot ended before it.</param>
    public void Add(in GaugeEvidence evidence)
    {
        Score whole = default;
        ChannelSet silent = default;
        bool tripped = false;
        for (int channel = 0; channel < channels; channel++)
        {
            whole += evidence.Whole[channel];
            tripped |= Trips(each[channel], evidence.Whole[channel]);
            silent |= each[channel].Suspected ? ChannelSet.Of(channel) : default;
        }

        tripped |= Trips(all, whole);
        tripped |= Trips(head, evidence.Head);
        tripped |= Trips(tail, evidence.Tail);
        Tripped = tripped;
        Silent = AllSeemSilent ? default : silent;
    }

    // The limit is higher than in storage, to leave room for qubits that flip in the readout.
    private static SequentialTest NewTest() => new(limit: 18, toClear: 9);

    private bool Trips(SequentialTest test, Score products)
    {
        test.Add(-products.LogOdds(Size * tolerance));
        return test.Tripped;
    }
}
