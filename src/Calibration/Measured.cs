namespace SyndromeMonitor.Calibration;

/// <summary>A value and its standard error.</summary>
internal readonly record struct Measured(double Value, double Error)
{
    public double RelativeError => Math.Abs(Error / Value);

    public Measured Times(double factor) => new(Value * factor, Error * Math.Abs(factor));
}
