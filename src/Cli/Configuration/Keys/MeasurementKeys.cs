using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class MeasurementKeys
{
    public static readonly Section Section = new("measurement", 20, "The strength and quality of the continuous measurement.");

    private static readonly MeasurementSettings Defaults = new();

    public static readonly Key<double[]> TauM = Key.Of(
        "measurement.tau_m", Values.PerChannel(Values.Time(1e-10, 10)), [Defaults.TauM[0]],
        "The measurement time: how long a channel must be averaged to reach a signal-to-noise ratio of 1.");

    public static readonly Key<double[]> Efficiency = Key.Of(
        "measurement.efficiency", Values.PerChannel(Values.Number(0.001, 1)), [Defaults.Efficiency[0]],
        "The quantum efficiency eta of the amplifier chain.");

    public static readonly Rule StepsResolveTheMeasurement = new(config =>
    {
        double step = config.Get(InputKeys.SamplePeriod) * config.Get(InputKeys.Decimate);
        double tauM = config.Get(TauM).Min();
        if (step > tauM * (1 + 1e-9))
        {
            throw config.Refuse(
                config.FirstGiven(InputKeys.Decimate, InputKeys.SamplePeriod, TauM),
                $"a step of the detector (input.sample_period times input.decimate) is {Show.Time(step)}, and must not be longer "
                + $"than measurement.tau_m, {Show.Time(tauM)}; a tenth of it works well");
        }
    });

    public static MeasurementSettings Measurement(this Config config) =>
        new() { TauM = config.ByChannel(TauM), Efficiency = config.ByChannel(Efficiency) };
}
