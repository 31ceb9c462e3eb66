using SyndromeMonitor.Calibration;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using static SyndromeMonitor.Cli.Commands.Calibrate.CalibratedConfig;

namespace SyndromeMonitor.Cli.Commands.Calibrate;

/// <summary>The calibration of a correcting code as configuration keys and their comments.</summary>
internal static class CodeConfig
{
    /// <summary>Replaces every measured key, and keeps the rest.</summary>
    public static Config With(this Config config, CodeCalibration found)
    {
        var settings = found.Settings;
        double[] Each(Func<int, double> value) => InStreamOrder(settings.Input, value);
        config = config.With(CodeKeys.Name, settings.Code)
            .WithInput(settings.Input)
            .WithTimes(settings.Shot)
            .WithWhitening(settings.Detector)
            .With(MeasurementKeys.TauM, Each(channel => Significant.Round(settings.Measurement.TauM[channel], 4)))
            .With(CorrectionKeys.Confidence, settings.Detector.Confidence);
        if (found.Channels[0].Efficiency is not null)
        {
            config = config.With(
                MeasurementKeys.Efficiency, Each(channel => Significant.Round(settings.Measurement.Efficiency[channel], 3)));
        }

        return (found.Noise is { } noise ? config.WithNoise(noise) : config).Checked();
    }

    /// <summary>The comment above each measured key.</summary>
    public static Dictionary<Key, string> Notes(CodeReport report) => new()
    {
        [InputKeys.Channels] = report.Order,
        [InputKeys.Offset] = Measured(report.Offsets),
        [InputKeys.OffsetQ] = Measured(report.OffsetsOfQ),
        [InputKeys.Gain] = $"{Measured(report.Gains)} {report.Signs}",
        [InputKeys.IqAngle] = Measured(report.Angles),
        [InputKeys.Decimate] = "detector.whitening holds for this value: calibrate again to change it.",
        [MeasurementKeys.TauM] = Measured(report.TauMs),
        [MeasurementKeys.Efficiency] = Measured(report.Efficiencies),
        [CorrectionKeys.Confidence] = report.Tracker,
        [SimulationKeys.XRate] = report.Errors,
    };

    // The keys of [noise] add up, so none that flips what was measured may stay.
    private static Config WithNoise(this Config config, QubitNoise[] noise)
    {
        config = config.Without(SimulationKeys.Depolarising).Without(SimulationKeys.YRate)
            .With(SimulationKeys.XRate, [.. noise.Select(qubit => qubit.X)])
            .With(SimulationKeys.T1, noise.Any(qubit => qubit.T1 > 0) ? [.. noise.Select(qubit => qubit.T1)] : null);
        return config.Code.Protects == Syndrome.X
            ? config
            : config.Without(SimulationKeys.TPhi).With(SimulationKeys.ZRate, [.. noise.Select(qubit => qubit.Z)]);
    }
}
