namespace SyndromeMonitor.Detector;

/// <summary>The sequential tests on one stabilizer of a correcting code, and on its channels.</summary>
/// <remarks>The limits are choices: a sound rig trips none in millions of shots.</remarks>
internal sealed class StabilizerTest
{
    // Each score is tested for this size against 0. They are below 1 to leave room for errors and for a rough calibration.
    private const float StartSize = 0.5f;
    private const float SteadySize = 0.7f;
    private const float SharedSize = 1.2f;

    // The start is tested for the first size against the second, so a start that errors have averaged to 0 is not inverted.
    private const float InvertedSize = -0.75f;
    private const float UprightSize = 0.45f;

    // A parity that starts nearer to this than to 1 has an offset.
    private const float ExcessiveSize = 2.4f;

    // What a shot keeps of the running means, which help to name a fault: those of some 30 shots.
    private const float Kept = 0.97f;
    private readonly SequentialTest absent = NewTest();
    private readonly SequentialTest startsLow = NewTest();

    // Early errors and levels that depend on the state give these long tails. A single channel has evidence to spare for that.
    private readonly SequentialTest inverted;
    private readonly SequentialTest startsHigh = NewTest(limit: 24);

    // The gains' signs decide which of these sees shared noise.
    private readonly SequentialTest alike = NewTest();
    private readonly SequentialTest opposite = NewTest();
    private readonly SequentialTest[] offsets;
    private readonly int[] channels;
    private readonly int lane;
    private readonly float tolerance;
    private PerFactor<Score> powers;
    private Score start;

    /// <param name="code">The code.</param>
    /// <param name="lane">The stabilizer's place in it.</param>
    /// <param name="tolerance">Below 1 where the configured errors are so frequent that less must do.</param>
    public StabilizerTest(Code code, int lane, float tolerance)
    {
        this.lane = lane;
        this.tolerance = tolerance;
        Channels = code.Stabilizers[lane].Channels;
        channels = Channels.Members;
        offsets = Array.ConvertAll(channels, _ => NewTest(limit: 17));
        inverted = NewTest(limit: channels.Length == 1 ? 24 : 16);
    }

    public ChannelSet Channels { get; }

    public bool Tripped { get; private set; }

    public bool SharesNoise => alike.Tripped || opposite.Tripped;

    public bool SeemsInverted => inverted.Suspected && start.Size < InvertedSize * tolerance / 2;

    public bool SeemsAbsent => absent.Suspected && !SeemsInverted;

    /// <summary>The channels that seem to have an offset.</summary>
    public ChannelSet Offset { get; private set; }

    public static SequentialTest NewTest(float limit = 14) => new(limit, toClear: 11);

    /// <summary><see cref="StabilizerEvidence.Power"/> in the latest shots, of those of these channels that it has.</summary>
    public Score Power(ChannelSet wanted)
    {
        Score power = default;
        for (int factor = 0; factor < channels.Length; factor++)
        {
            power += wanted.Contains(channels[factor]) ? powers[factor] : default;
        }

        return power;
    }

    /// <returns>The log odds that this shot gives for an absent stabilizer.</returns>
    public float Add(in StabilizerEvidence evidence)
    {
        var early = evidence.Start[lane] * (1 / evidence.Loudness[lane]);
        float noStart = -early.LogOdds(StartSize * tolerance);
        float isAbsent = noStart - evidence.Steady[lane].LogOdds(SteadySize * tolerance);
        absent.Add(isAbsent);
        inverted.Add(early.LogOdds(InvertedSize * tolerance) - early.LogOdds(UprightSize * tolerance));
        alike.Add(evidence.Shared[lane].LogOdds(SharedSize));
        opposite.Add(evidence.Shared[lane].LogOdds(-SharedSize));
        start = (start * Kept) + early;

        // An offset of 1 takes one of a parity's levels to 0 and the other to 2, so their mean size may look right.
        if (channels.Length == 1)
        {
            startsLow.Add(noStart);
            startsHigh.Add(early.LogOdds(ExcessiveSize) - early.LogOdds(1));
        }

        Tripped = absent.Tripped || inverted.Tripped || SharesNoise || startsLow.Tripped || startsHigh.Tripped;
        Offset = startsHigh.Suspected || (startsLow.Tripped && !absent.Suspected && !SeemsInverted) ? Channels : default;
        for (int factor = 0; factor < channels.Length; factor++)
        {
            offsets[factor].Add(evidence.OffsetOdds[factor][lane]);
            powers[factor] = (powers[factor] * Kept) + evidence.Power[factor][lane];
            Offset |= offsets[factor].Suspected ? ChannelSet.Of(channels[factor]) : default;
            Tripped |= offsets[factor].Tripped;
        }

        return isAbsent;
    }
}
