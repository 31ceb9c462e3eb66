using System.Collections.Concurrent;
using System.Globalization;

namespace SyndromeMonitor.Protocol;

/// <summary>A verdict or a correction, with what a table adds to it.</summary>
/// <param name="Verdict">The command.</param>
/// <param name="SamplePeriod">The seconds between the rig's ticks, if they are known.</param>
/// <param name="Corrections">How many <c>correct</c> commands its shot got.</param>
internal readonly record struct VerdictRow(Command Verdict, double? SamplePeriod, int Corrections = 0)
{
    // Far finer than a readout's noise, and coarser than the rounding of its sum.
    private const int MeanDecimals = 4;

    // A live run writes rows without allocating, since a collection would pause the hot thread too.
    private static readonly ConcurrentDictionary<GaugeSigns, string> SignWords = new();

    public string Gauge => Verdict.Signs.Count > 0
        ? SignWords.GetOrAdd(Verdict.Signs, signs => signs.ToString())
        : WireNames.Gauges[Verdict.Gauge];

    public double? Time => WithoutRoundingError(Verdict.Tick * SamplePeriod);

    public double? ErrorTime => WithoutRoundingError(Verdict.ErrorTick * SamplePeriod);

    public double? ReadoutZ13 => RoundMean(Verdict.Readout?.Z13);

    public double? ReadoutZ24 => RoundMean(Verdict.Readout?.Z24);

    // 1999 × 1e-7 is 0.00019989999999999998 in binary, and becomes 0.0001999.
    private static double? WithoutRoundingError(double? product)
    {
        Span<char> digits = stackalloc char[32];
        return product is { } value && value.TryFormat(digits, out int length, "G14", CultureInfo.InvariantCulture)
            ? double.Parse(digits[..length], CultureInfo.InvariantCulture)
            : null;
    }

    private static double? RoundMean(double? mean) =>
        mean is { } value && double.IsFinite(value) ? Math.Round(value, MeanDecimals) : null;
}
