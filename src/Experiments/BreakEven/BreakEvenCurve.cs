using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Experiments.BreakEven;

/// <summary>One simulated physical error rate. Times are in seconds, and rates per second.</summary>
/// <param name="Physical">The errors on each qubit.</param>
/// <param name="Integration">The correlator's, as chosen for that rate.</param>
/// <param name="ResponseTime">From an error to its correction.</param>
/// <param name="Logical">The logical errors.</param>
internal sealed record RatePoint(double Physical, double? Integration, Estimate ResponseTime, Estimate Logical);

/// <summary>The logical error rate of one code and detector, in order of rising physical rate.</summary>
internal sealed record BreakEvenCurve(Code Code, DetectorKind Kind, IReadOnlyList<RatePoint> Points)
{
    public string Detector => Kind.Name();

    /// <summary>What the physical rate counts: the errors that the code protects from.</summary>
    public string Noise => Code.Protects == Syndrome.X ? "bit flips" : "depolarising";

    /// <summary>The physical rate at which the code is so many times better than a bare qubit, if it is in range.</summary>
    public Estimate RateAtGain(double gain) => Crossing.Find(Points.Select(point => (point.Physical, point.Logical)), 1 / gain);
}
