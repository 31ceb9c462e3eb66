using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;
using static SyndromeMonitor.Detector.ChannelVector;

namespace SyndromeMonitor.Detector;

/// <summary>Sums the readout phase, and scores how close it is to ±1.</summary>
internal sealed class ReadoutMeter
{
    private readonly Boxcar boxcar;
    private readonly Vector128<float> weight;
    private readonly double leastOfBoth, mostOfBoth, leastZ13, leastZ24, ticks;
    private readonly long products;
    private readonly VectorWidth width = VectorWidth.Auto.Resolve();
    private ReadoutEvidence evidence;
    private Vector128<float> previous;
    private double sumZ13, sumZ24;
    private long parts;

    public ReadoutMeter(PerChannel tauM, double samplePeriod, ulong readoutTicks)
    {
        ticks = readoutTicks;
        int partTicks = ReadoutLimits.PartTicks(Math.Max(tauM.Z13, tauM.Z24) / samplePeriod, ticks);
        boxcar = new Boxcar(partTicks);
        products = (long)(ticks / partTicks) - 1;

        double Noise(int channel, double length) => tauM[channel] / (length * samplePeriod);
        weight = PerLane(channel => ReadoutLimits.ProductWeight(Noise(channel, partTicks)));
        double errorOfBoth = Math.Sqrt(Noise(Z13, ticks) + Noise(Z24, ticks)) / 2;
        leastOfBoth = ReadoutLimits.LeastOfAll(errorOfBoth);
        mostOfBoth = ReadoutLimits.MostOfAll(errorOfBoth);
        leastZ13 = ReadoutLimits.LeastOfOne(Math.Sqrt(Noise(Z13, ticks)));
        leastZ24 = ReadoutLimits.LeastOfOne(Math.Sqrt(Noise(Z24, ticks)));
    }

    /// <summary>The signs of the summed Z13 and Z24.</summary>
    public (bool Z13, bool Z24) Positive => (sumZ13 > 0, sumZ24 > 0);

    /// <summary>Of a whole readout.</summary>
    public (double Z13, double Z24) Means => (sumZ13 / ticks, sumZ24 / ticks);

    public ReadoutEvidence Evidence => evidence;

    /// <summary>Of a whole readout.</summary>
    public ReadoutLevel Level
    {
        get
        {
            double z13 = Math.Abs(Means.Z13);
            double z24 = Math.Abs(Means.Z24);
            double both = (z13 + z24) / 2;
            if (both > mostOfBoth)
            {
                return ReadoutLevel.Wrong;
            }

            if (both >= leastOfBoth && z13 >= leastZ13 && z24 >= leastZ24)
            {
                return ReadoutLevel.Steady;
            }

            bool partsAgree = Math.Min(evidence.Whole[Z13].Size, evidence.Whole[Z24].Size) > ReadoutLimits.LeastProduct;
            return partsAgree ? ReadoutLevel.Flipped : ReadoutLevel.Wrong;
        }
    }

    public void BeginShot()
    {
        boxcar.Reset();
        evidence = default;
        sumZ13 = 0;
        sumZ24 = 0;
        parts = 0;
    }

    public void Add(Signals signals)
    {
        var sum = Moments.Of(signals, width).Sum;
        sumZ13 += sum[Z13];
        sumZ24 += sum[Z24];
        var means = boxcar.Decimate(signals);
        for (int n = 0; n < means.Length; n++, parts++)
        {
            var part = Vector128.Create(means[0][n], means[1][n], means[2][n], means[3][n]);
            if (parts > 0)
            {
                AddProduct(new Scores(part * previous * weight, weight));
            }

            previous = part;
        }
    }

    private void AddProduct(in Scores product)
    {
        evidence.Whole += product;
        if (parts <= ReadoutLimits.ProductsAtAnEnd)
        {
            evidence.Head += product[Z13] + product[Z24];
        }

        if (parts > products - ReadoutLimits.ProductsAtAnEnd)
        {
            evidence.Tail += product[Z13] + product[Z24];
        }
    }
}
