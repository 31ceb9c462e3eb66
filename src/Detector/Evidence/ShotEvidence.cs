namespace SyndromeMonitor.Detector;

/// <summary>What the storage phase shows of the code. Whatever has no weight was not seen.</summary>
internal struct StorageEvidence
{
    /// <summary>Each channel's correlation with its partner, of either sign.</summary>
    public Scores Pair;

    /// <summary>The same between X12 and Z13, and between X34 and Z24, which the code does not have.</summary>
    public Scores Parallel;

    /// <summary>The same between X12 and Z24, and between X34 and Z13.</summary>
    public Scores Crossed;

    /// <summary>Each channel's power at low frequency beyond the configured noise. No error removes it.</summary>
    public Scores Power;

    /// <summary>The same beyond the noise that the channel has at high frequency, whatever the settings say.</summary>
    public Scores Peak;

    /// <summary>A correlation of all four with one another, at the size that the wrong layout gives.</summary>
    public Score AllFour;

    /// <summary>|mean × partner's mean| of each channel. It is 1 where only that pair is measured.</summary>
    public Scores MeanProduct;

    /// <summary>Each channel's mean at the start of the shot, in standard errors.</summary>
    public Scores Start;

    /// <summary>Each channel's correlation with its partner at the start of the shot: signed, and not rescaled.</summary>
    public Scores Early;
}

/// <summary>How close the readout is to ±1: the products of its neighbouring parts, which a qubit's flip hardly lowers.</summary>
internal struct ReadoutEvidence
{
    /// <summary>The X channels' may be NaN.</summary>
    public Scores Whole;

    /// <summary>Of Z13 and Z24 together, at the two ends.</summary>
    public Score Head, Tail;
}

/// <summary>What a shot, or a stretch of a long one, shows of the code.</summary>
internal struct ShotEvidence
{
    /// <summary>Of the four-qubit code.</summary>
    public StorageEvidence Storage;
    public ReadoutEvidence Readout;

    /// <summary>Of a correcting code.</summary>
    public StabilizerEvidence Stabilizers;
    public GaugeEvidence Gauge;
}
