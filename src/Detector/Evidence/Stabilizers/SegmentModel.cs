using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// What a correcting code gives in a segment of about one τm. Vectors have a lane for each stabilizer, whose channels are its
/// factors. Spare lanes repeat the first.
/// </summary>
internal sealed class SegmentModel
{
    /// <summary>Three channels make the largest stabilizer.</summary>
    public const int MostFactors = 3;

    // Near the τc of least noise, in units of √η·τm. Slices of half that lose little.
    private const double SmoothingInTauM = 0.5;

    // A single channel shows its sign at once. A product of three needs as long as qubits with a short T1 keep theirs.
    private const double StartOfOneInTauM = 2;
    private readonly int[][] channels;

    public SegmentModel(CorrectorSetup setup)
    {
        Code = setup.Code;
        var measurement = setup.Measurement;
        var stabilizers = Code.Stabilizers.ToArray();
        Stabilizer InLane(int lane) => stabilizers[lane < stabilizers.Length ? lane : 0];
        channels = [.. Enumerable.Range(0, Vector128<float>.Count).Select(lane => InLane(lane).Channels.Members)];

        double tauM = measurement.TauM.Mean;
        double tauC = SmoothingInTauM * Math.Sqrt(measurement.Efficiency.Mean) * tauM;
        StepsInASlice = AtLeastOne((Factors == 1 ? tauM : tauC / 2) / setup.StepPeriod);
        double slice = StepsInASlice * setup.StepPeriod;
        Slices = Factors == 1 ? 1 : AtLeastOne(tauM / slice);
        Period = Slices * slice;
        InTauM = Period / tauM;
        Kept = (float)Math.Exp(-slice / tauC);
        WarmUpSlices = (int)Math.Round(2 * tauC / slice);
        StartSegments = AtLeastOne(StartInTauM(Code) / InTauM);

        (double Mean, double Power) Statistics(int lane) => Factors == 1
            ? (1, measurement.TauM[Channel(lane, 0)])
            : TripleStatistics.MeanAndPower(setup with { StepPeriod = slice }, InLane(lane), tauC);
        var products = Enumerable.Range(0, channels.Length).Select(Statistics).ToArray();
        Scale = ChannelVector.PerLane(lane => 1 / (products[lane].Mean * Slices));
        ProductNoise = ChannelVector.PerLane(lane => products[lane].Power / Period);

        double Decay(int channel) => measurement.Decay(Code, Code.Gauge(channel)) * Period;
        double Square(int channel, int segments) => CorrelatorTheory.AveragedSquare(Decay(channel) * segments);
        double White(int channel) => measurement.TauM[channel] / Period;
        Change = PerFactor(channel => White(channel) + (2 * (Square(channel, 1) - Square(channel, 2))));
        MeanNoise = PerFactor(channel => White(channel) + (Factors == 1 ? 0 : 2 / Decay(channel)));
    }

    public Code Code { get; }

    public int Factors => channels[0].Length;

    /// <summary>The detector's steps are averaged into slices. Those of several factors are smoothed, and multiplied.</summary>
    public int StepsInASlice { get; }

    /// <summary>The slices in a segment.</summary>
    public int Slices { get; }

    /// <summary>A segment in seconds.</summary>
    public double Period { get; }

    /// <summary>A segment in units of τm.</summary>
    public double InTauM { get; }

    /// <summary>What the smoothing keeps from one slice to the next.</summary>
    public float Kept { get; }

    /// <summary>The slices at the start of a shot in which the smoothed signals build up.</summary>
    public int WarmUpSlices { get; }

    /// <summary>The segments that count as the start of a shot.</summary>
    public int StartSegments { get; }

    /// <summary>Takes a segment's summed products to ±1.</summary>
    public Vector128<float> Scale { get; }

    /// <summary>The variance of the result, times the number of segments that it is averaged over.</summary>
    public Vector128<float> ProductNoise { get; }

    /// <summary>The same of a channel's mean.</summary>
    public PerFactor<Vector128<float>> MeanNoise { get; }

    /// <summary>Half the mean square of a channel's change from one segment to the next.</summary>
    public PerFactor<Vector128<float>> Change { get; }

    /// <summary>How much of the start of a shot the sign of a stabilizer is taken over.</summary>
    public static double StartInTauM(Code code) => code.HasReadout ? SpanScorer.EarlyInTauM : StartOfOneInTauM;

    public int Channel(int lane, int factor) => channels[lane][factor];

    private static int AtLeastOne(double count) => (int)Math.Clamp(Math.Round(count), 1, 1 << 24);

    private PerFactor<Vector128<float>> PerFactor(Func<int, double> ofChannel)
    {
        PerFactor<Vector128<float>> values = default;
        for (int factor = 0; factor < Factors; factor++)
        {
            values[factor] = ChannelVector.PerLane(lane => ofChannel(Channel(lane, factor)));
        }

        return values;
    }
}
