using System.Runtime.Intrinsics;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>
/// What the code gives when its signals are averaged into slices, and two channels multiplied with the weight Kept^|lag|.
/// Vectors hold a value for each channel. A pair's signal has the correlation exp(−γ|t|), under white noise of density τm.
/// </summary>
internal sealed class SliceStatistics
{
    // In units of 1/γ. The smoothing is near its optimum, and slices this long lose little.
    private const double SliceDecays = 0.8;
    private const double SmoothingDecays = 0.75;
    private const int Frequencies = 64;

    public SliceStatistics(MeasurementSettings measurement, double stepPeriod)
    {
        double gamma = Math.Sqrt(CorrelatorTheory.Decay(measurement, 0) * CorrelatorTheory.Decay(measurement, 1));
        Steps = (int)Math.Clamp(Math.Round(SliceDecays / (gamma * stepPeriod)), 1, 1 << 24);
        Period = Steps * stepPeriod;
        double kept = Math.Exp(-gamma * Period / SmoothingDecays);
        Kept = (float)kept;

        double Decay(int channel) => CorrelatorTheory.Decay(measurement, channel / 2) * Period;
        double White(int channel) => measurement.TauM[channel] / Period;
        double Shared(int channel, double omega) => SignalSpectrum(Decay(channel), omega);
        double Power(int channel, double omega) => White(channel) + Shared(channel, omega);
        double Weight(double omega) => (1 - (kept * kept)) / (1 - (2 * kept * Math.Cos(omega)) + (kept * kept));

        Decays = PerLane(Decay);
        Noise = PerLane(White);
        SignalAtZero = PerLane(channel => Shared(channel, 0));
        Product = PerLane(channel => Average(omega => Weight(omega) * Shared(channel, omega)));

        // As for Gaussian signals with the same spectra.
        ProductVariance = PerLane(channel => Average(omega => Math.Pow(Weight(omega), 2)
            * ((Power(channel, omega) * Power(channel ^ 1, omega)) + Math.Pow(Shared(channel, omega), 2))));
    }

    /// <summary>The detector's steps in a slice.</summary>
    public int Steps { get; }

    /// <summary>A slice in seconds.</summary>
    public double Period { get; }

    public float Kept { get; }

    /// <summary>The sum of the weights over all lags.</summary>
    public float TotalWeight => (1 + Kept) / (1 - Kept);

    /// <summary>γ times a slice.</summary>
    public Vector128<float> Decays { get; }

    /// <summary>The variance of a slice's white noise.</summary>
    public Vector128<float> Noise { get; }

    /// <summary>The signal's spectrum at zero frequency, in the same unit.</summary>
    public Vector128<float> SignalAtZero { get; }

    /// <summary>The mean weighted product of a channel and its partner.</summary>
    public Vector128<float> Product { get; }

    /// <summary>Its variance, times the number of slices that it is averaged over.</summary>
    public Vector128<float> ProductVariance { get; }

    /// <summary>The mean square of the signal, averaged over so many slices.</summary>
    public Vector128<float> SignalPower(int slices) =>
        PerLane(channel => CorrelatorTheory.AveragedSquare(Decays[channel] * slices));

    /// <summary>Half the mean square of the signal's change from one slice to the next.</summary>
    public Vector128<float> SignalChange => (SignalPower(1) - SignalPower(2)) * 2;

    private static double Average(Func<double, double> overFrequency) =>
        Enumerable.Range(0, Frequencies).Average(point => overFrequency(Math.PI * (point + 0.5) / Frequencies));

    // The spectrum of exp(−γ|t|) averaged over slices of γ·t = decay, at omega radians a slice.
    private static double SignalSpectrum(double decay, double omega)
    {
        double kept = Math.Exp(-decay);
        double nextSlice = Math.Pow((1 - kept) / decay, 2);
        double otherSlices = 2 * nextSlice * (Math.Cos(omega) - kept) / (1 - (2 * kept * Math.Cos(omega)) + (kept * kept));
        return CorrelatorTheory.AveragedSquare(decay) + otherSlices;
    }
}
