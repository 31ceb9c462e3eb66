using SyndromeMonitor.Calibration.Bayes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Design;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class DetectorKeys
{
    public static readonly Section Section = new("detector", 30, "How errors are detected.");

    private static readonly DetectorSettings Defaults = new();

    public static readonly Key<DetectorKind> Kind = Key.ByCode(
        "detector.kind", Values.Choice<DetectorKind>(), code => MonitorSettings.For(code).Detector.Kind,
        "\"correlator\" is the published one, which averages the product of each stabilizer's channels. \"bayes\" is a "
        + "Bayesian filter, which answers sooner. It is the default for the codes that correct errors.");

    public static readonly Key<CorrelatorKernel> Kernel = Key.Of(
        "detector.kernel", Values.Choice<CorrelatorKernel>(), Defaults.Kernel,
        "For bacon-shor-4: the shape of the correlators' averaging window.");

    public static readonly Key<CorrelatorForm> Form = Key.Of(
        "detector.form", Values.Choice<CorrelatorForm>(), Defaults.Form,
        "For bacon-shor-4: how a pair is multiplied. \"symmetric\" takes each channel times the other's smoothed past, "
        + "\"product\" the two smoothed channels.");

    public static readonly Key<double> Theta = Key.Of(
        "detector.theta", Values.Number(0.05, 1.95), Defaults.Theta,
        "For bacon-shor-4: an alarm is raised when a correlator falls below (1 - theta) times its mean.");

    public static readonly Key<double?> FalseAlarmRate = Key.Optional(
        "detector.false_alarm_rate", Values.Rate(1e-12, 1e9), 20,
        "How often an alarm or a correction may come without an error. More often gives a faster response. Ignored if "
        + "integration (correlator), or threshold or confidence (bayes), is given. By default 2e-5 / tau_m, except for "
        + "\"bayes\" with a correcting code.");

    public static readonly Key<double?> Integration = Key.Optional(
        "detector.integration", Values.Time(1e-10, 1e4), 35e-6,
        "Tc, the correlators' averaging time; for bit-flip-3, that of each parity's filter. "
        + "By default it follows from false_alarm_rate.");

    public static readonly Key<double?> TauC = Key.Optional(
        "detector.tau_c", Values.Time(1e-12, 100), 247e-9,
        "The time over which each channel is smoothed before the multiplication. "
        + "By default the optimum for tau_m and efficiency. bit-flip-3 multiplies nothing.");

    public static readonly Key<PerPair?> Mean = Key.Optional(
        "detector.mean", Pair(Values.Number(1e-4, 10)), 0.67,
        "For bacon-shor-4: the correlators' mean without errors, as `calibrate` measures it. By default from theory.");

    public static readonly Key<PerPair?> NoisePower = Key.Optional(
        "detector.noise_power", Pair(Values.Time(1e-12, 1e4)), 2.2e-6,
        "For bacon-shor-4: the correlators' low-frequency noise power A², as `calibrate` measures it. "
        + "By default from theory.");

    public static readonly Key<double?> Threshold = Key.Optional(
        "detector.threshold", Values.Number(BayesDesign.LeastThreshold, BayesDesign.MostThreshold), 1e5,
        "For \"bayes\" with bacon-shor-4: H, the likelihood ratio for an error at which the alarm is raised. By default it "
        + "follows from false_alarm_rate.");

    public static readonly Key<double?> TailRate = Key.Optional(
        "detector.tail_rate", Values.Rate(1e-6, 1e18), 2.4e6,
        "For \"bayes\" with bacon-shor-4: false alarms come at the rate tail_rate / H^tail_exponent. `calibrate` measures "
        + "both. By default from theory.");

    public static readonly Key<double?> TailExponent = Key.Optional(
        "detector.tail_exponent", Values.Number(0.2, 3), 1,
        "For \"bayes\" with bacon-shor-4: see tail_rate. By default from theory, near 1.");

    public static readonly Key<double[][]?> Whitening = Key.OptionalObject(
        "detector.whitening",
        Values.List(Values.List(Values.Number(-10, 10))).Where(
            lists => lists.Length > 0 && lists.All(DetectorSettings.CanWhiten),
            "a list of one list of weights, or of one for each channel; "
            + $"each holds at most {DetectorSettings.MostWhiteningWeights} and adds up to at most 0.99") with
        { Fit = ListForEach },
        [[0.7, -0.15]],
        "For \"bayes\" behind a narrow amplifier: the coefficients that predict the noise from earlier steps, as `calibrate` "
        + "fits them. By default none.");

    public static readonly Key<VectorWidth> Width = Key.Of(
        "detector.vector_width", Values.Choice<VectorWidth>(), Defaults.VectorWidth,
        "Which SIMD instructions the filters use. Results differ only by rounding; \"auto\" takes the best.");

    public static readonly Rule WindowFitsInMemory = new(config =>
    {
        if (config.Get(Kernel) == CorrelatorKernel.Rectangular)
        {
            double step = config.Input().StepPeriod;
            double longest = CorrelatorShape.MaxWindow * step;
            if (CorrelatorDesign.Choose(config.Measurement(), config.Detector(), step).Integration > longest)
            {
                throw config.Refuse(
                    config.IsSet(Integration) ? Integration : Kernel,
                    $"the rectangular window holds at most {CorrelatorShape.MaxWindow} steps, here {Show.Time(longest)}; "
                    + "raise input.decimate, or take the exponential kernel");
            }
        }
    });

    public static readonly Rule IntegrationSpansSteps = new(config =>
    {
        double step = config.Input().StepPeriod;
        if (config.Get(Integration) < step)
        {
            throw config.Refuse(Integration, $"it must be at least one step of the detector, {Show.Time(step)}");
        }
    });

    public static DetectorSettings Detector(this Config config) => new()
    {
        Kind = config.Get(Kind),
        Kernel = config.Get(Kernel),
        Form = config.Get(Form),
        Theta = config.Get(Theta),
        FalseAlarmRate = config.Get(FalseAlarmRate),
        Integration = config.Get(Integration),
        TauC = config.Get(TauC),
        Mean = config.Get(Mean),
        NoisePower = config.Get(NoisePower),
        Threshold = config.Get(Threshold),
        TailRate = config.Get(TailRate),
        TailExponent = config.Get(TailExponent),
        Whitening = config.Get(Whitening) is { } lists ? ByChannel(config, lists) : null,
        ErrorRates = ErrorRates.Priors(config.Noise(), config.Code),
        Confidence = config.Get(CorrectionKeys.Confidence),
        Thresholds = config.Get(CorrectionKeys.Thresholds),
        Band = config.Get(CorrectionKeys.Band),
        PulseSettling = config.Get(CorrectionKeys.PulseSettling),
        VectorWidth = config.Get(Width),
    };

    /// <summary>Sets the Bayesian detector's keys, and leaves the kind. input.channels must be set before.</summary>
    public static Config WithTuning(this Config config, BayesTuning tuning)
    {
        var tuned = tuning.Settings.Detector;
        return config.WithWhitening(tuned).With(TailRate, tuned.TailRate).With(TailExponent, tuned.TailExponent);
    }

    /// <summary>input.channels must be set before.</summary>
    public static Config WithWhitening(this Config config, DetectorSettings tuned) => config.With(
        Whitening, tuned.Whitening is { } lists ? [.. config.Input().Order.Select(channel => lists[channel].ToArray())] : null);

    // One list serves all channels, and several are in the stream's order.
    private static double[][] ByChannel(Config config, double[][] lists) =>
        [.. Enumerable.Range(0, config.Code.ChannelCount).Select(channel => lists[config.ColumnOf(channel) % lists.Length])];

    private static double[][] ListForEach(double[][] lists, Code code) => lists.Length == 1 || lists.Length == code.ChannelCount
        ? lists
        : throw new FormatException($"it must be a list of one list of weights, or of {code.ChannelCount}: one for each channel");

    private static ValueKind<PerPair> Pair(ValueKind<double> item)
    {
        var both = Values.OneOrEach(item, _ => 2, "of C12 and C34");
        PerPair Read(double[] values) => values.Length <= 2
            ? new PerPair(values[0], values[^1])
            : throw new FormatException($"it has {values.Length} values; give one without brackets, or 2: for C12 and C34");
        return both.As(both.Expected, Read, pair => [pair.C12, pair.C34]);
    }
}
