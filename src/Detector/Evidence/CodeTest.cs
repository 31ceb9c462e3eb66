using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test across shots: whether the signals are those of the code, and if not, what is likeliest to be wrong.</summary>
internal sealed class CodeTest
{
    private const int Z13 = 2;
    private const int Z24 = 3;

    // The sizes that are held against none. The line between working and broken is at half of each.
    private const float WrongPairing = 0.7f;
    private const float WrongLayout = 0.8f;
    private const float InvertedStart = 0.45f;

    // Where the configured errors flip a pair more often than this, in 1/τm, the tests ask for less in proportion.
    private const double ToleratedFlips = 0.08;

    // Errors during the readout lower its level as they lower the Z pair's score. So the readout is held to this much of the
    // score's mean over some 30 shots, which starts as that of qubits with few errors.
    private const float ReadoutPerScore = 0.85f;
    private const float LeastReadout = 0.3f;
    private const float ScoreKept = 0.97f;

    // A whole readout has enough data for a lower line than its two ends have.
    private const float WholeShare = 0.8f;
    private const float EndsAfterWhole = 2;

    // The levels that name a fault are means over the last few shots.
    private const float Kept = 0.85f;
    private const float StandingLevel = 0.5f;
    private const float QuietLevel = 0.25f;
    private const float MixedLevel = 0.15f;
    private const float MostMixedLevel = 0.4f;
    private readonly PairTest[] pairs;
    private readonly SequentialTest parallel = new(limit: 12, toClear: 8);
    private readonly SequentialTest crossed = new(limit: 12, toClear: 8);
    private readonly SequentialTest allFour = new(limit: 13, toClear: 13);
    private readonly SequentialTest inverted = new(limit: 12, toClear: 5, headStart: 5);
    private readonly SequentialTest readZ13 = new(limit: 18, toClear: 6);
    private readonly SequentialTest readZ24 = new(limit: 18, toClear: 6);
    private readonly SequentialTest readBoth = new(limit: 18, toClear: 6);
    private readonly SequentialTest head = new(limit: 18, toClear: 9);
    private readonly SequentialTest tail = new(limit: 18, toClear: 9);
    private readonly float mostReadout;
    private Score zPair = new(Sum: 8, Weight: 10);
    private Scores standing, readouts, starts;

    /// <param name="flipsPerTauM">How often the configured errors flip each pair's correlation.</param>
    public CodeTest(PerPair flipsPerTauM)
    {
        float Tolerance(int pair) => (float)Math.Min(1, ToleratedFlips / flipsPerTauM[pair]);
        pairs = [new PairTest(0, Tolerance(0)), new PairTest(1, Tolerance(1))];
        mostReadout = Tolerance(1);
    }

    /// <summary>None while the signals are the code's, as far as is known.</summary>
    public SignalFault Fault { get; private set; }

    /// <summary>Whether the storage phase is at fault, so that no readout is needed to clear the test.</summary>
    public bool StorageIsWrong => pairs[0].Tripped || pairs[1].Tripped || parallel.Tripped || crossed.Tripped || allFour.Tripped;

    /// <summary>Whether Z13 and Z24 begin the shots at −1.</summary>
    public bool StartsInverted => inverted.Tripped;

    private float ReadX => (readouts[0] + readouts[1]).Size;

    private bool WholeReadoutIsWrong => readZ13.Tripped || readZ24.Tripped || readBoth.Tripped;

    private bool ReadoutIsWrong => WholeReadoutIsWrong || head.Tripped || tail.Tripped;

    public void Add(in ShotEvidence evidence)
    {
        bool storageWasWrong = StorageIsWrong;
        Add(evidence.Storage);
        Add(evidence.Readout);

        // Most shots of real qubits end before their readout, which would then keep a mended rig waiting.
        if (storageWasWrong && !StorageIsWrong)
        {
            ClearReadoutTests();
        }

        Fault = StorageIsWrong || ReadoutIsWrong ? Diagnose() : default;
    }

    private void Add(in StorageEvidence storage)
    {
        pairs[0].Add(storage);
        pairs[1].Add(storage);

        // A wrong pairing must beat both the right one and none.
        static float Odds(Scores pairing, int second) => (pairing[0] + pairing[second]).LogOdds(WrongPairing);
        float right = Math.Max(0, Odds(storage.Pair, Z13));
        parallel.Add(Odds(storage.Parallel, 1) - right);
        crossed.Add(Odds(storage.Crossed, 1) - right);
        allFour.Add(storage.AllFour.LogOdds(WrongLayout));

        // The two channels' means have the signal's own noise in common.
        var start = new Score((storage.Start.Sum[Z13] + storage.Start.Sum[Z24]) * 0.6f, storage.Start.Weight[Z13]);
        inverted.Add(start.LogOdds(-InvertedStart));
        zPair = new Score(zPair.Sum * ScoreKept, zPair.Weight * ScoreKept) + storage.Pair[Z13];
        standing = (standing * Kept) + storage.Standing;
        starts = (starts * 0.99f) + storage.Start;
    }

    private void Add(in ReadoutEvidence read)
    {
        if (read.Whole.Weight[Z13] > 0)
        {
            // No error puts a readout on the X channels, so none excuses a low one then.
            float allowed = ReadX > MixedLevel ? 1 : Math.Max(LeastReadout, ReadoutPerScore * zPair.Size);
            float readout = Math.Min(mostReadout, allowed);
            bool wholeWasWrong = WholeReadoutIsWrong;
            readZ13.Add(-read.Whole[Z13].LogOdds(WholeShare * readout));
            readZ24.Add(-read.Whole[Z24].LogOdds(WholeShare * readout));
            readBoth.Add(-(read.Whole[Z13] + read.Whole[Z24]).LogOdds(WholeShare * readout));
            if (wholeWasWrong && !WholeReadoutIsWrong)
            {
                head.Ease(EndsAfterWhole);
                tail.Ease(EndsAfterWhole);
            }

            head.Add(-read.Head.LogOdds(readout));
            tail.Add(-read.Tail.LogOdds(readout));
            readouts = (readouts * Kept) + read.Whole.Finite;
        }
    }

    private void ClearReadoutTests()
    {
        readZ13.Clear();
        readZ24.Clear();
        readBoth.Clear();
        head.Clear();
        tail.Clear();
    }

    // Several tests see most faults, and the quickest need not be the one that names it. So those that lean count too.
    private SignalFault Diagnose()
    {
        float readZ = (readouts[Z13] + readouts[Z24]).Size;
        if (allFour.Tripped || (allFour.Leans && !pairs[0].Tripped && !pairs[1].Tripped))
        {
            return new SignalFault(FaultCause.WrongLayout);
        }

        if (parallel.Leans || crossed.Leans)
        {
            return Swap(parallel.Tripped || (!crossed.Tripped && parallel.Sum > crossed.Sum));
        }

        if (ReadoutIsWrong && Math.Min(readouts[0].Size, readouts[1].Size) > StandingLevel && readZ < QuietLevel)
        {
            return new SignalFault(FaultCause.SwappedPairs);
        }

        // Read as planar, each row of an interleaved block holds all four channels, and reads half.
        if (ReadoutIsWrong && Math.Min(ReadX, readZ) > MixedLevel && Math.Max(ReadX, readZ) < MostMixedLevel)
        {
            return new SignalFault(FaultCause.WrongLayout);
        }

        // Shots that begin in a readout lack the X pair for that long, and that is not the cause.
        if (!pairs[1].Leans && (!pairs[0].Leans || (ReadoutIsWrong && readZ < QuietLevel)))
        {
            return ReadoutFault();
        }

        return new SignalFault(FaultCause.NoSignal, Silent());
    }

    // Two exchanges give each wrong pairing. The Z column that has lost its readout, or its start at +1, tells them apart.
    private SignalFault Swap(bool x12WithZ13)
    {
        var levels = readouts.Weight[Z13] > 0 ? readouts : starts;
        bool z13Moved = Math.Abs(levels[Z13].Size) < Math.Abs(levels[Z24].Size);
        int z = z13Moved ? Z13 : Z24;
        int x = z13Moved == x12WithZ13 ? 1 : 0;
        return new SignalFault(FaultCause.SwappedChannels, (1u << x) | (1u << z));
    }

    private SignalFault ReadoutFault()
    {
        bool Alone(int channel) => readouts[channel].Size < QuietLevel / 2 && readouts[channel ^ 1].Size > StandingLevel;
        return (Alone(Z13), Alone(Z24)) switch
        {
            (true, false) => SignalFault.On(FaultCause.NoSignal, Z13),
            (false, true) => SignalFault.On(FaultCause.NoSignal, Z24),
            _ => new SignalFault(FaultCause.ShiftedShots),
        };
    }

    private uint Silent()
    {
        // With one pair's tones off, nothing disturbs the other. It stands at ±1, which its own test takes for an offset.
        bool xStands = standing[0].Size > StandingLevel;
        bool zStands = standing[Z13].Size > StandingLevel;
        if (xStands != zStands && pairs[xStands ? 1 : 0].Leans)
        {
            return xStands ? 0b1100u : 0b0011u;
        }

        return pairs[0].Leans && pairs[1].Leans ? 0 : pairs[pairs[0].Leans ? 0 : 1].Suspects;
    }
}
