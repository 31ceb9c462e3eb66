using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Looks for the errors in a recording, under what is known of the rig so far.</summary>
/// <param name="Reader">The recording.</param>
/// <param name="Wiring">Its channels.</param>
/// <param name="Input">Their conditioning, in the steps of the filters.</param>
/// <param name="Measurement">τm and η.</param>
/// <param name="Filters">Each channel's amplifier.</param>
internal sealed record ErrorFinder(
    StretchReader Reader, Wiring Wiring, InputSettings Input, MeasurementSettings Measurement, ChannelFilter[] Filters)
{
    // Longer steps save time, but blur where an error is, which counts where errors are many.
    private const double LongestStepInTauM = 0.11;
    private const double MostDecayPerStep = 0.33;
    private const double MostErrorsPerStep = 0.005;

    public static ErrorFinder Of(StretchReader reader, RigEstimate rig, double? offsetTracking) => new(
        reader, rig.Wiring, rig.Input with { Decimate = rig.Decimate, OffsetTracking = offsetTracking }, rig.Measurement,
        [.. Enumerable.Range(0, 4).Select(rig.Fit.Model.Filter)]);

    /// <summary>The same rig with its channels in another order, or the other way up.</summary>
    public ErrorFinder Rewired(Wiring other)
    {
        int Old(int channel) => Array.IndexOf(Wiring.Places, other.Places[channel]);
        int Sign(int channel) =>
            Math.Sign(Math.Cos(other.Angles[other.Places[channel]] - Wiring.Angles[other.Places[channel]]));
        PerChannel Moved(PerChannel values) => PerChannel.From(channel => values[Old(channel)]);
        var leaks = Crosstalk.From(
            (channel, source) => Input.Crosstalk[Old(channel), Old(source)] * Sign(channel) * Sign(source));
        var input = Input with
        {
            Channels = other.Order,
            Offset = Moved(Input.Offset),
            OffsetQ = Input.OffsetQ is { } offset ? Moved(offset) : default(PerChannel?),
            IqAngle = Input.IqAngle is { } angle ? Moved(angle) : default(PerChannel?),
            Gain = PerChannel.From(channel => Input.Gain[Old(channel)] * Sign(channel)),
            Delay = Moved(Input.Delay),
            Crosstalk = leaks with { Stage = Input.Crosstalk.Stage },
        };
        var measurement = new MeasurementSettings { TauM = Moved(Measurement.TauM), Efficiency = Moved(Measurement.Efficiency) };
        return new(Reader, other, input, measurement, [.. Enumerable.Range(0, 4).Select(channel => Filters[Old(channel)])]);
    }

    /// <summary>Rough rates, from nothing.</summary>
    public ErrorModel Guess(Stretch[] stretches)
    {
        var model = ErrorModel.Guess(Measurement.TauM.Mean);
        for (int round = 0; round < 3; round++)
        {
            model = Find(stretches, model).Counts.Improved();
        }

        return model;
    }

    /// <summary>Runs the smoother over the recording.</summary>
    /// <param name="stretches">Of storage.</param>
    /// <param name="model">The rates to assume.</param>
    public ErrorPosterior Find(Stretch[] stretches, ErrorModel model)
    {
        double decay = Math.Max(CorrelatorTheory.Decay(Measurement, 0), CorrelatorTheory.Decay(Measurement, 1));
        double longest = Math.Min(
            Math.Min(LongestStepInTauM * Measurement.TauM.Min, MostDecayPerStep / decay), MostErrorsPerStep / model.Rates.Sum());
        int stepsJoined = (int)Math.Clamp(longest / Input.StepPeriod, 1, 65536 / Input.Decimate);
        var input = Input with { Decimate = Input.Decimate * stepsJoined };
        var smoother = new ErrorSmoother(Measurement, input.StepPeriod, model);
        return new ErrorPosterior(Reader, input, stretches, smoother, Whitened(stretches, stepsJoined))
        {
            FilterTicks = Filters.Average(filter => filter.Delay) * Input.Decimate,
        };
    }

    // The detector's own whitening has too few weights for this: what it leaves of the colour would bias τm by several percent.
    private IEnumerable<(bool Starts, Signals Steps)> Whitened(Stretch[] stretches, int stepsJoined)
    {
        var white = Signals.Allocate(4);
        var boxcar = new Boxcar(stepsJoined);
        var memories = new ChannelFilter.Memory[4];
        foreach (var (starts, steps) in Reader.Steps(Input, stretches))
        {
            if (starts)
            {
                boxcar.Reset();
                Array.Clear(memories);
            }

            for (int channel = 0; channel < 4; channel++)
            {
                Filters[channel].Undo(steps[channel], white[channel], ref memories[channel]);
            }

            var chunk = white.Slice(0, steps.Length);
            yield return (starts, stepsJoined > 1 ? boxcar.Decimate(chunk) : chunk);
        }
    }
}
