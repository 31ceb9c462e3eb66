using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class DetectorKeys
{
    public static readonly Section Section = new("detector", 30, "How errors are detected.");

    private static readonly DetectorSettings Defaults = new();

    public static readonly Key<DetectorKind> Kind = Key.Of(
        "detector.kind", Values.Choice<DetectorKind>(), Defaults.Kind, "The test that decides that an error happened.");

    public static readonly Key<CorrelatorKernel> Kernel = Key.Of(
        "detector.kernel", Values.Choice<CorrelatorKernel>(), Defaults.Kernel, "The weight of the correlators' average over Tc.");

    public static readonly Key<CorrelatorForm> Form = Key.Of(
        "detector.form", Values.Choice<CorrelatorForm>(), Defaults.Form, "How the two channels of a pair are multiplied.");

    public static readonly Key<double> Theta = Key.Of(
        "detector.theta", Values.Number(0.05, 1.95), Defaults.Theta, "The alarm is raised when a correlator falls below (1 - theta) times its mean.");

    public static readonly Key<double?> FalseAlarmRate = Key.Optional(
        "detector.false_alarm_rate", Values.Rate(1e-12, 1e9), 20,
        "False alarms of the whole monitor. Sets Tc, unless integration gives it. By default 2e-5 / tau_m.");

    public static readonly Key<double?> Integration = Key.Optional(
        "detector.integration", Values.Time(1e-10, 1e4), 35e-6, "Tc, the correlators' averaging time. By default it follows from false_alarm_rate.");

    public static readonly Key<double?> TauC = Key.Optional(
        "detector.tau_c", Values.Time(1e-12, 100), 247e-9, "The smoothing time of each channel. By default the optimum for tau_m and efficiency.");

    public static readonly Key<PerPair?> Mean = Key.Optional(
        "detector.mean", Pair(Values.Number(1e-4, 10)), 0.67, "The correlators' mean as measured on the rig. By default the theory's.");

    public static readonly Key<PerPair?> NoisePower = Key.Optional(
        "detector.noise_power", Pair(Values.Time(1e-12, 1e4)), 2.2e-6, "The correlators' noise power as measured on the rig. By default the theory's.");

    public static readonly Key<VectorWidth> Width = Key.Of(
        "detector.vector_width",
        Values.Choice(
            ("auto", VectorWidth.Auto), ("scalar", VectorWidth.Scalar),
            ("bits128", VectorWidth.Bits128), ("bits256", VectorWidth.Bits256), ("bits512", VectorWidth.Bits512)),
        Defaults.VectorWidth,
        "The filters' code path. All give the same results up to rounding; auto takes the widest that the processor runs well.");

    public static readonly Rule WindowFitsInMemory = new(config =>
    {
        if (config.Get(Kernel) == CorrelatorKernel.Rectangular)
        {
            double step = config.Input().StepPeriod, longest = CorrelatorShape.MaxWindow * step;
            if (CorrelatorDesign.Choose(config.Measurement(), config.Detector(), step).Integration > longest)
            {
                throw config.Refuse(
                    config.IsSet(Integration) ? Integration : Kernel,
                    $"the rectangular window holds at most {CorrelatorShape.MaxWindow} steps, here {Show.Time(longest)}; " +
                    "raise input.decimate, or take the exponential kernel");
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
        VectorWidth = config.Get(Width),
    };

    private static ValueKind<PerPair> Pair(ValueKind<double> item)
    {
        var both = Values.OneOrEach(item, 2, "of C12 and C34");
        return both.As(both.Expected, values => new PerPair(values[0], values[1]), pair => [pair.C12, pair.C34]);
    }
}
