using SyndromeMonitor.Calibration;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Commands.Calibrate;

/// <summary>A calibration as configuration keys and their comments.</summary>
internal static class CalibratedConfig
{
    /// <summary>Replaces every measured key, also with nothing, and keeps the rest.</summary>
    public static Config With(this Config config, RigCalibration found)
    {
        var measurement = found.Settings.Measurement;
        var detector = found.Settings.Detector;
        double[] Each(Func<int, double> value) => InStreamOrder(found.Settings.Input, value);
        config = config.WithInput(found.Settings.Input)
            .WithCrosstalk(found.Settings.Input)
            .With(MeasurementKeys.TauM, Each(channel => FourDigits(measurement.TauM[channel])))
            .With(MeasurementKeys.Efficiency, Each(channel => Significant.Round(measurement.Efficiency[channel], 3)))
            .With(DetectorKeys.TauC, FourDigits(detector.TauC!.Value))
            .With(DetectorKeys.Mean, PerPair.From(pair => FourDigits(detector.Mean!.Value[pair])))
            .With(DetectorKeys.NoisePower, PerPair.From(pair => FourDigits(detector.NoisePower!.Value[pair])))
            .WithTimes(found.Settings.Shot);
        if (found.FalseAlarms.Chosen is { } rate)
        {
            config = config.With(DetectorKeys.FalseAlarmRate, rate);
        }

        double Corner(int channel) => Significant.Round(found.Rig.Corner(channel).Value, 3);
        return config
            .With(SignalChainKeys.Bandwidth, found.Rig.IsFiltered ? Each(Corner) : null)
            .WithNoise(found.Fit.Rates.PerQubit)
            .WithTuning(found.Bayes)
            .Checked();
    }

    /// <summary>The comment above each measured key.</summary>
    public static Dictionary<Key, string> Notes(RigCalibration found)
    {
        var tables = new CalibrationTables(found);
        var rates = found.Fit.Rates;
        string OnAQubit(Measured rate) => rates.AreMeasurable ? $"Measured: {CalibrationTables.PerQubit(rate)}." : "";
        string labels = CalibrationWarnings.OfLabels(found) is { } warning
            ? $"WARNING: {warning}"
            : $"X and Z: {tables.Labels}.";
        string names = found.Source.NamedChannels ? " The file's names do not tell the order of a live stream." : "";
        return new()
        {
            [InputKeys.Channels] = $"{labels} {CalibrationAdvice.ChannelOrder(found)}{names}",
            [InputKeys.Offset] = Measured(tables.Offsets),
            [InputKeys.OffsetQ] = Measured(tables.OffsetsOfQ),
            [InputKeys.Gain] = Measured(tables.Gains),
            [InputKeys.IqAngle] = Measured(tables.Angles),
            [InputKeys.Delay] = Measured(tables.Delays),
            [InputKeys.Decimate] = $"The amplifiers' bandwidths are {string.Join(", ", tables.Bandwidths)}.",
            [MeasurementKeys.TauM] = Measured(tables.TauMs),
            [MeasurementKeys.Efficiency] = Measured(tables.Efficiencies),
            [DetectorKeys.Kind] = found.Bayes.Summary,
            [DetectorKeys.FalseAlarmRate] = CalibrationAdvice.FalseAlarmRate(found)
                + (found.FalseAlarms.Chosen is null ? "" : " Given back with --config, it counts as your own choice."),
            [DetectorKeys.Mean] = $"{Measured(tables.Means)} It and noise_power hold for this tau_c, form and decimate: "
                + "calibrate again to change those.",
            [DetectorKeys.NoisePower] = Measured(tables.NoisePowers),
            [DetectorKeys.Integration] = $"Here it comes to {Show.Time(found.Design.Integration)}.",
            [ShotKeys.Storage] = found.Readout is null || found.Settings.Shot.Storage is null
                ? ""
                : "Found from where the recording's readout begins, to about tau_m. "
                    + "Put in the exact time of your pulse sequence.",
            [SimulationKeys.Depolarising] =
                $"The measured errors are {tables.Errors}. {(rates.AreMeasurable ? CalibrationAdvice.ErrorKinds : "")}",
            [SimulationKeys.XRate] = OnAQubit(rates.X),
            [SimulationKeys.YRate] = OnAQubit(rates.Y),
            [SimulationKeys.ZRate] = OnAQubit(rates.Z),
            [SimulationKeys.T1] = rates.AreMeasurable ? "The rates above hold this and t_phi already." : "",
            [SignalChainKeys.Bandwidth] = Measured(tables.Corners),
        };
    }

    public static string Measured(string[]? cells) => cells is null ? "" : $"Measured: {string.Join(", ", cells)}.";

    public static Config WithTimes(this Config config, ShotSettings shot) => config
        .With(ShotKeys.Storage, shot.Storage is { } storage ? Significant.Round(storage, 12) : null)
        .With(ShotKeys.Readout, shot.Readout is { } readout ? Significant.Round(readout, 12) : null);

    public static double[] InStreamOrder(InputSettings input, Func<int, double> ofChannel) => [.. input.Order.Select(ofChannel)];

    /// <summary>All of [input] but the crosstalk.</summary>
    public static Config WithInput(this Config config, InputSettings input)
    {
        double[] Each(Func<int, double> value) => InStreamOrder(input, value);
        double[] Offsets(PerChannel offset) => Each(channel => ToNearest(offset[channel], input.Gain[channel] / 1000));
        double[] Degrees(PerChannel angle) => Each(channel => Decimals(double.RadiansToDegrees(angle[channel]), 1));
        return config
            .With(InputKeys.SamplePeriod, input.SamplePeriod)
            .With(InputKeys.Channels, input.Names)
            .With(InputKeys.Offset, Offsets(input.Offset))
            .With(InputKeys.OffsetQ, input.OffsetQ is { } offset ? Offsets(offset) : null)
            .With(InputKeys.Gain, Each(channel => FourDigits(input.Gain[channel])))
            .With(InputKeys.IqAngle, input.IqAngle is { } angle ? Degrees(angle) : null)
            .With(InputKeys.Delay, Each(channel => Significant.Round(input.Delay[channel], 9)))
            .With(InputKeys.OffsetTracking, input.OffsetTracking is { } time ? Significant.Round(time, 2) : null)
            .With(InputKeys.Blank, Significant.Round(input.Blank, 9))
            .With(InputKeys.Decimate, input.Decimate);
    }

    private static Config WithCrosstalk(this Config config, InputSettings input)
    {
        double[] Row(int channel) => InStreamOrder(input, source => Decimals(input.Crosstalk[channel, source], 4));
        return config
            .With(InputKeys.CrosstalkMatrix, input.Crosstalk.Leaks ? [.. input.Order.Select(Row)] : null)
            .With(InputKeys.CrosstalkStage, input.Crosstalk.Stage);
    }

    // The keys of [noise] add up, so none of the given ones may stay.
    private static Config WithNoise(this Config config, PauliRates rates) => config
        .Without(SimulationKeys.Depolarising).Without(SimulationKeys.T1).Without(SimulationKeys.TPhi)
        .With(SimulationKeys.XRate, [.. Enumerable.Repeat(rates.X, 4)])
        .With(SimulationKeys.YRate, [.. Enumerable.Repeat(rates.Y, 4)])
        .With(SimulationKeys.ZRate, [.. Enumerable.Repeat(rates.Z, 4)]);

    private static double FourDigits(double value) => Significant.Round(value, 4);

    // Adding 0 turns -0 into 0.
    private static double Decimals(double value, int decimals) => Math.Round(value, decimals) + 0;

    // Keeps enough digits to resolve the step.
    private static double ToNearest(double value, double step)
    {
        if (Math.Abs(value) < Math.Abs(step))
        {
            return 0;
        }

        return Significant.Round(value, Math.Clamp(2 + (int)Math.Log10(Math.Abs(value / step)), 1, 17));
    }
}
