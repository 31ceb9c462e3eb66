using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// What two of the stream's channels share. A pair's coherence is a Lorentzian, whatever the gains and the amplifiers are.
/// That of crosstalk is flat: far more significant, but lower.
/// </summary>
/// <param name="First">A place in the stream.</param>
/// <param name="Second">A later place.</param>
/// <param name="Height">The coherence at low frequency is at least this.</param>
/// <param name="Sigmas">How significantly it falls with frequency.</param>
/// <param name="Width">Where it has fallen to half, in radians a tick.</param>
/// <param name="Lag">How many ticks the first is behind the second.</param>
/// <param name="Angles">The direction of the signal in each one's I/Q plane.</param>
internal sealed record SharedSignal(
    int First, int Second, double Height, double Sigmas, double Width, double Lag, (double First, double Second) Angles)
{
    // Above what the best of all lags, bands and angles gives by chance.
    private const double SigmasOfChance = 5;

    public static SharedSignal Find(CrossSpectrum spectrum, int first, int second, int decimate)
    {
        var pair = new Coherence(spectrum, first, second);
        var low = Enumerable.Range(0, 24).Select(step => 2 * spectrum.Frequency(1) * Math.Pow(2, step / 2.0))
            .TakeWhile(band => band < 2)
            .Select(band => pair.Peak(frequency => Math.Exp(-Math.Pow(frequency / band, 2))))
            .MaxBy(peak => peak.Mean - (SigmasOfChance * peak.Error));

        // The running sum of the coherence less half its height is largest where it has fallen to half.
        double above = 0;
        double width = pair.Along(low).Select(bin => (bin.Frequency, Above: above += bin.Value - (low.Mean / 2)))
            .MaxBy(bin => bin.Above).Frequency;
        double Lorentzian(double frequency) => frequency > 8 * width ? 0 : 1 / (1 + Math.Pow(frequency / width, 2));
        var best = pair.Peak(Lorentzian);
        var band = pair.Along(best).Where(bin => Lorentzian(bin.Frequency) > 0).ToList();
        double level = band.Average(bin => Lorentzian(bin.Frequency));
        double sigmas = band.Sum(bin => bin.Value * (Lorentzian(bin.Frequency) - level))
            / Math.Sqrt(band.Sum(bin => Math.Pow(Lorentzian(bin.Frequency) - level, 2)) / (2 * spectrum.Weight));

        // Only the product of the two signs is known. The first channel is taken as it comes.
        double turn = Math.Cos(best.First) >= 0 ? 0 : Math.PI;
        return new SharedSignal(
            first, second, low.Mean - (SigmasOfChance * low.Error), Math.Max(0, sigmas), width / decimate, best.Lag * decimate,
            (best.First + turn, best.Second + turn));
    }

    /// <summary>A weighted mean of the coherence, at the lag and the angles that make it largest.</summary>
    private readonly record struct Peak(double Mean, double Error, int Lag, double First, double Second);

    /// <summary>Between I and Q of one channel and I and Q of the other.</summary>
    private sealed class Coherence(CrossSpectrum spectrum, int first, int second)
    {
        private readonly int[] bins = [.. Enumerable.Range(0, spectrum.Bins).Skip(CrossSpectrum.FirstBin)];
        private readonly Complex[][] parts =
            [.. Enumerable.Range(0, 4).Select(part => Part(spectrum, first + (4 * (part / 2)), second + (4 * (part % 2))))];

        public Peak Peak(Func<double, double> weightOf)
        {
            double[] weights = [.. bins.Select(bin => weightOf(spectrum.Frequency(bin)))];
            double total = weights.Sum();
            double error = Math.Sqrt(weights.Sum(weight => weight * weight) / (2 * spectrum.Weight)) / total;
            Complex[][] byLag = [.. parts.Select(part => ByLag(part, weights))];
            return Enumerable.Range(-spectrum.Length / 4, (spectrum.Length / 2) + 1).Select(lag =>
            {
                // The larger singular value of the 2 × 2 matrix, and its two directions.
                int at = lag & (spectrum.Length - 1);
                double ii = byLag[0][at].Real;
                double iq = byLag[1][at].Real;
                double qi = byLag[2][at].Real;
                double qq = byLag[3][at].Real;
                Complex sum = new(ii - qq, iq + qi);
                Complex difference = new(ii + qq, qi - iq);
                double mean = (sum.Magnitude + difference.Magnitude) / (2 * total);
                return new Peak(mean, error, lag, (sum.Phase + difference.Phase) / 2, (sum.Phase - difference.Phase) / 2);
            }).MaxBy(peak => peak.Mean);
        }

        /// <summary>The coherence in each bin, at a peak's lag and angles.</summary>
        public IEnumerable<(double Frequency, double Value)> Along(Peak peak)
        {
            var one = Math.SinCos(peak.First);
            var other = Math.SinCos(peak.Second);
            Complex Turned(int bin) =>
                (one.Cos * ((other.Cos * parts[0][bin]) + (other.Sin * parts[1][bin])))
                    + (one.Sin * ((other.Cos * parts[2][bin]) + (other.Sin * parts[3][bin])));
            Complex Aligned(int bin) => Turned(bin) * Complex.FromPolarCoordinates(1, spectrum.Frequency(bin) * peak.Lag);
            return bins.Select(bin => (spectrum.Frequency(bin), Aligned(bin).Real));
        }

        // I and Q must share a scale, or the angle would be off.
        private static Complex[] Part(CrossSpectrum spectrum, int row, int column)
        {
            if (Math.Max(row, column) >= spectrum.Rows)
            {
                return new Complex[spectrum.Bins];
            }

            double Power(int bin, int channel) =>
                Enumerable.Range(0, spectrum.Rows).Where(of => of % 4 == channel).Max(of => spectrum[bin, of, of].Real);
            Complex At(int bin)
            {
                double power = Power(bin, row % 4) * Power(bin, column % 4);
                return power > 0 ? spectrum[bin, row, column] / Math.Sqrt(power) : 0;
            }

            return [.. Enumerable.Range(0, spectrum.Bins).Select(At)];
        }

        private Complex[] ByLag(Complex[] part, double[] weights)
        {
            var lags = new Complex[spectrum.Length];
            foreach (var (bin, weight) in bins.Zip(weights))
            {
                lags[bin] = weight * part[bin];
            }

            Fourier.Inverse(lags, FourierOptions.NoScaling);
            return lags;
        }
    }
}
