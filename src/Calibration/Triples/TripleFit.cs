using MathNet.Numerics.LinearAlgebra;
using static SyndromeMonitor.Calibration.TripleModel;

namespace SyndromeMonitor.Calibration;

/// <summary>The likeliest spectra of three channels, by damped Fisher scoring on Whittle's likelihood.</summary>
internal sealed class TripleFit
{
    private const int MostRounds = 60;
    private const double ParameterPenalty = 5;
    private const double Delta = 1e-6;

    // Where the amplifier passes less of the power, leaks from the rest of the spectrum would weigh too much.
    private const double LeastPassed = 0.04;

    // Weak priors. A positive zero would let the amplifier pass for the signal; averaging over a step gives a negative one.
    private const double UsualZero = -0.5;
    private const double ZeroSpread = 0.3;
    private const double DecaySpread = 0.5;

    // The middle channel's signal is about as wide as an amplifier, and the two are hard to tell apart. So unless the spectra
    // say otherwise, the three amplifiers are taken to be alike: their poles to this fraction, or their corners to half of it.
    private const double PoleSpread = 0.1;

    private readonly LagSpectrum spectrum;
    private readonly (int Member, double Cos, double Density)[] points;
    private readonly int[] free;
    private readonly bool alike;
    private readonly Matrix<double> information;

    // With 2 numbers for each channel the amplifier is flat, with 4 it has one pole, and with 5 two.
    private TripleFit(LagSpectrum spectrum, int[] channels, int numbers, bool alike, double decay)
    {
        this.spectrum = spectrum;
        this.alike = alike;
        Channels = channels;
        HasAmplifier = numbers > Pole;
        points = [.. channels.SelectMany((channel, member) => Enumerable.Range(1, LastBin(channel))
            .Select(bin => (member, Math.Cos(spectrum.Frequency(bin)), spectrum[channel, bin])))];
        free = [.. Enumerable.Range(0, Decays + 2).Where(place => place >= Decays || place % OfAMember < numbers)];
        Model = new TripleModel([.. channels.SelectMany(channel => Guess(channel, decay)), Math.Log(decay), Math.Log(decay)]);
        double damping = 1e-2;
        for (int round = 0; ; round++)
        {
            var (slopes, residuals) = Linearised();
            information = slopes.TransposeThisAndMultiply(slopes);
            double last = Deviance(Model);
            Model = Descend(slopes.TransposeThisAndMultiply(residuals), last, ref damping);
            if (round == MostRounds || !(last - Deviance(Model) > 0.005))
            {
                break;
            }
        }

        double deviance = Deviance(Model);
        int parameters = free.Length - (alike ? 2 * (numbers - Zero) : 0);
        Score = double.IsFinite(deviance) ? deviance + (ParameterPenalty * parameters) : double.MaxValue;
    }

    /// <summary>The members, with the middle one second.</summary>
    public int[] Channels { get; }

    public TripleModel Model { get; }

    public bool HasAmplifier { get; }

    /// <summary>Lower is better, on the scale of χ², between models with different parameters too.</summary>
    public double Score { get; }

    /// <summary>How far the spectra are from the model beyond their noise, as a fraction of themselves.</summary>
    public double Misfit
    {
        get
        {
            double squares = points.Zip(Predict(Model), (point, fitted) => Math.Pow((point.Density / fitted) - 1, 2)).Average();
            return Math.Sqrt(Math.Max(0, squares - ((1.2 + (7 / Math.Sqrt(points.Length))) / spectrum.Averages)));
        }
    }

    /// <summary>With the simplest amplifier that does. Gains must be near 1, and an outer γ near that given.</summary>
    public static TripleFit Of(LagSpectrum spectrum, int[] channels, double decay)
    {
        TripleFit Fit(int numbers, bool alike, double factor = 1) => new(spectrum, channels, numbers, alike, factor * decay);
        static TripleFit Best(params TripleFit[] fits) => fits.MinBy(fit => fit.Score)!;
        var simple = Best(Fit(Pole, alike: false), Fit(Second, alike: true), Fit(Second, alike: false));

        // An amplifier and a signal can take each other's place, so a second start is worth trying.
        return simple.HasAmplifier
            ? Best(simple, Fit(Second, alike: true, factor: 0.5), Fit(OfAMember, alike: true), Fit(OfAMember, alike: false))
            : simple;
    }

    /// <summary>The highest bin of a channel that is fitted.</summary>
    public int LastBin(int channel) => Math.Max(1, Enumerable.Range(1, spectrum.Bins - 1)
        .TakeWhile(bin => spectrum[channel, bin] > LeastPassed * spectrum[channel, 1]).Count());

    /// <summary>Any function of the model, with its standard error.</summary>
    public Measured Measure(Func<TripleModel, double> quantity)
    {
        double value = quantity(Model);
        var slope = CreateVector.DenseOfEnumerable(
            free.Select(place => (quantity(Model.Moved([(place, Delta)])) - value) / Delta));
        return new Measured(value, Math.Sqrt(Math.Abs(slope * information.Solve(slope))));
    }

    private double[] Guess(int channel, double decay)
    {
        double lowest = Math.Abs(spectrum[channel, 1]);
        double floor = Math.Max(lowest - (1.5 / decay), lowest / 3);
        int last = LastBin(channel);
        double u = Math.Pow(Math.Sin(spectrum.Frequency(last) / 2), 2);
        double pole = Math.Max(0, ((floor * (1 + (UsualZero * u)) / spectrum[channel, last]) - 1) / u);
        return [Math.Log(floor), Math.Log(floor), HasAmplifier ? pole : 0, HasAmplifier ? UsualZero : 0, 0];
    }

    private double[] Predict(TripleModel model)
    {
        Func<double, double>[] spectra = [.. Enumerable.Range(0, Members).Select(model.Spectrum)];
        return Array.ConvertAll(points, point => spectra[point.Member](point.Cos));
    }

    // Each in standard deviations.
    private double[] FromPriors(TripleModel model) =>
    [
        Math.Log(model.Decay(0) / model.Decay(2)) / DecaySpread,
        .. Enumerable.Range(0, HasAmplifier ? Members : 0).Select(member => (model[member, Zero] - UsualZero) / ZeroSpread),
        .. alike ? new[] { Unlike(model, 0), Unlike(model, 2) }.SelectMany(sigmas => sigmas) : [],
    ];

    private static double[] Unlike(TripleModel model, int outer)
    {
        double scale = 1 + (Math.Abs(model[outer, Pole] + model[Middle, Pole]) / 2);
        double Difference(int number) => (model[outer, number] - model[Middle, number]) / PoleSpread;
        return [Difference(Pole) / scale, Difference(Zero), Difference(Second) / (scale * scale / 4)];
    }

    private double Deviance(TripleModel model) => FromPriors(model).Sum(sigmas => sigmas * sigmas)
        + (2 * spectrum.Averages
            * points.Zip(Predict(model), (point, fitted) => (point.Density / fitted) + Math.Log(fitted)).Sum());

    // Both in standard deviations, with the priors as further points.
    private (Matrix<double> Slopes, Vector<double> Residuals) Linearised()
    {
        double[] fitted = Predict(Model);
        double weight = Math.Sqrt(spectrum.Averages);
        Vector<double> Scaled(IEnumerable<double> densities, double[] priors) =>
            CreateVector.Dense<double>([.. densities.Select((density, at) => weight * density / fitted[at]), .. priors]);
        Vector<double> Of(TripleModel model) => Scaled(Predict(model), FromPriors(model));
        var here = Of(Model);
        var slopes = free.Select(place => (Of(Model.Moved([(place, Delta)])) - here) / Delta).ToArray();
        var wanted = Scaled(points.Select(point => point.Density), new double[FromPriors(Model).Length]);
        return (CreateMatrix.DenseOfColumnVectors(slopes), wanted - here);
    }

    // Marquardt's rule: damps ever more until a step lowers the deviance.
    private TripleModel Descend(Vector<double> gradient, double deviance, ref double damping)
    {
        for (; damping < 1e6; damping *= 8)
        {
            var step = (information + CreateMatrix.DenseOfDiagonalVector(information.Diagonal() * damping)).Solve(gradient);
            var trial = Model.Moved(free.Zip(step));
            if (Deviance(trial) < deviance)
            {
                damping /= 16;
                return trial;
            }
        }

        return Model;
    }
}
