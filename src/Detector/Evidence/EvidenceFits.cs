namespace SyndromeMonitor.Detector;

/// <summary>The constants of the scores that come from simulated shots and not from a formula. Each is a rough value.</summary>
/// <remarks>To measure them again: <c>dotnet run -c Release --project benchmarks/Fits -- evidence</c></remarks>
internal static class EvidenceFits
{
    /// <summary>The wrong layout puts four ticks of one channel side by side. They correlate by this times η/(2 + η).</summary>
    public const double LayoutShare = 0.65;

    /// <summary>The information in a channel's peak score over that in its power score, which need not measure noise.</summary>
    public const float PeakShare = 0.4f;

    /// <summary>Gives the summed start scores of Z13 and Z24 a variance of 1, in shots without a definite start.</summary>
    public const float StartScale = 0.6f;

    /// <summary>The mean of that scaled sum, in shots that start at +1.</summary>
    public const float StartSize = 0.45f;
}
