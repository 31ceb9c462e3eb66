namespace SyndromeMonitor.Calibration;

/// <summary>
/// A shape that the Z channels may begin with: exp(−γt), late by a delay, and slowed by the ring-up. Times are in units of 1/γ.
/// </summary>
internal sealed record StartShape(double Delay, double Rise, double Height)
{
    public static StartShape[] All { get; } =
    [
        .. from late in Enumerable.Range(-2, 34)
           from rise in new[] { 0, 0.15, 0.4, 1 }
           from height in new[] { 0.8, 1, 1 + rise }.Distinct()
           select new StartShape(late / 4.0, rise, height),
    ];

    /// <summary>The χ² that a late start must make up for, since there are many to try.</summary>
    public double Penalty => Delay > 1 ? 4 : 0;

    public double Mean(double from, double to) =>
        Enumerable.Range(0, 4).Average(part => At(from + ((to - from) * (part + 0.5) / 4) - Delay));

    private double At(double time) => time <= 0 ? 0 : Height * (1 - Math.Exp(-time / Rise)) * Math.Exp(-time);
}
