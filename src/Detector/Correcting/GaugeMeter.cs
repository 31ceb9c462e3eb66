using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Reads the signs of a correcting code's Z channels at the end of its readout, and how near ±1 they were.</summary>
/// <remarks>
/// The readout is cut into parts. Each channel's log odds of +1 are summed over them up to a limit, so that its sign follows an
/// error within some 6 τm. A pulse negates what its channels have shown so far.
/// </remarks>
internal sealed class GaugeMeter
{
    // Noise reverses a sign that has reached this limit once in exp(12), or 160,000, readouts.
    private const float MostLogOdds = 12;
    private readonly Reading[] readings;
    private readonly double[] partNoise;
    private readonly Boxcar boxcar;
    private readonly int partTicks;
    private readonly long settlingTicks, partsInAll;
    private GaugeEvidence evidence;
    private long ticks, parts;

    public GaugeMeter(CorrectorSetup setup, double samplePeriod, ulong readoutTicks)
    {
        var tauM = setup.Measurement.TauM;
        var measured = setup.Code.ZChannels;
        partTicks = ReadoutLimits.PartTicks(measured.Members.Max(channel => tauM[channel]) / samplePeriod, readoutTicks);
        partNoise = [.. measured.Members.Select(channel => tauM[channel] / (partTicks * samplePeriod))];
        readings = new Reading[measured.Count];
        boxcar = new Boxcar(partTicks, readings.Length);
        partsInAll = (long)(readoutTicks / (ulong)partTicks);
        settlingTicks = (long)Math.Round(setup.SettlingSteps * setup.StepPeriod / samplePeriod);
    }

    /// <summary>The channels that stand at −1.</summary>
    public ChannelSet Minus
    {
        get
        {
            ChannelSet minus = default;
            for (int channel = 0; channel < readings.Length; channel++)
            {
                minus |= readings[channel].LogOdds < 0 ? ChannelSet.Of(channel) : default;
            }

            return minus;
        }
    }

    public GaugeEvidence Evidence => evidence;

    /// <summary>Judges a whole readout, and names the channels that alone were noise.</summary>
    public (ReadoutLevel Level, ChannelSet Silent) Judge()
    {
        double sum = 0;
        double variance = 0;
        long count = 0;
        Score products = default;
        ChannelSet low = default;
        ChannelSet silent = default;
        for (int channel = 0; channel < readings.Length; channel++)
        {
            ref var reading = ref readings[channel];
            sum += Math.Abs(reading.Sum);
            variance += reading.Parts * partNoise[channel];
            count += reading.Parts;
            products += evidence.Whole[channel];

            // One flip halfway takes the mean to 0, and leaves the products.
            double least = ReadoutLimits.LeastOfOne(Math.Sqrt(partNoise[channel] / reading.Parts));
            float product = evidence.Whole[channel].Size;
            bool isLow = Math.Abs(reading.Sum) / reading.Parts < least && product < ReadoutLimits.LeastProduct;
            low |= isLow ? ChannelSet.Of(channel) : default;
            silent |= isLow && product < 0 ? ChannelSet.Of(channel) : default;
        }

        double error = Math.Sqrt(variance) / count;
        bool allAreLow = sum / count < ReadoutLimits.LeastOfAll(error);
        if (sum / count > ReadoutLimits.MostOfAll(error) || (allAreLow && !(products.Size > ReadoutLimits.LeastProduct)))
        {
            return (ReadoutLevel.Wrong, default);
        }

        var level = allAreLow || !low.IsEmpty ? ReadoutLevel.Flipped : ReadoutLevel.Steady;
        return (silent.IsEmpty ? level : ReadoutLevel.Wrong, silent);
    }

    public void Reset()
    {
        boxcar.Reset();
        Array.Clear(readings);
        evidence = default;
        ticks = 0;
        parts = 0;
    }

    public void Add(Signals signals)
    {
        var means = boxcar.Decimate(signals);
        for (int channel = 0; channel < readings.Length; channel++)
        {
            ref var reading = ref readings[channel];
            for (int n = (int)Math.Clamp(reading.FirstPart - parts, 0, means.Length); n < means.Length; n++)
            {
                var product = reading.Add(means[channel][n], (float)partNoise[channel]);
                evidence.Whole[channel] += product;
                evidence.Head += parts + n <= ReadoutLimits.ProductsAtAnEnd ? product : default;
                evidence.Tail += parts + n >= partsInAll - ReadoutLimits.ProductsAtAnEnd ? product : default;
            }
        }

        ticks += signals.Length;
        parts += means.Length;
    }

    /// <summary>These channels change sign now, and the parts in which they settle are left out.</summary>
    public void Flip(ChannelSet flipped)
    {
        for (int channel = 0; channel < readings.Length; channel++)
        {
            if (flipped.Contains(channel))
            {
                readings[channel].Negate();
                readings[channel].FirstPart = (ticks + settlingTicks + partTicks - 1) / partTicks;
            }
        }
    }

    private struct Reading
    {
        public float LogOdds;
        public double Sum;
        public long Parts, FirstPart;
        private float previous;

        /// <returns>The product with the part before, which is 1 in a readout whatever its sign.</returns>
        public Score Add(float mean, float noise)
        {
            float weight = Parts == 0 ? 0 : (float)ReadoutLimits.ProductWeight(noise);
            var product = new Score(mean * previous * weight, weight);
            LogOdds = Math.Clamp(LogOdds + (2 * mean / noise), -MostLogOdds, MostLogOdds);
            Sum += mean;
            Parts++;
            previous = mean;
            return product;
        }

        public void Negate()
        {
            LogOdds = -LogOdds;
            Sum = -Sum;
            previous = -previous;
        }
    }
}
