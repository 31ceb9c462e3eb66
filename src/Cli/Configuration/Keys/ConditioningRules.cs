using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The rules across the keys of [input].</summary>
internal static class ConditioningRules
{
    // A shorter average would follow the signals themselves, and subtract their correlation.
    private const double LeastTrackingInTauM = 100;

    public static readonly Rule QuadratureOffsetNeedsPairs = new(config =>
    {
        if (config.IsSet(InputKeys.OffsetQ) && !config.IsSet(InputKeys.IqAngle))
        {
            throw config.Refuse(InputKeys.OffsetQ, "there are no Q columns unless input.iq_angle is set");
        }
    });

    public static readonly Rule DelaysFitInMemory = new(config =>
    {
        double[] delays = config.Get(InputKeys.Delay);
        double most = InputSettings.MaxLagTicks * config.Get(InputKeys.SamplePeriod);
        if (delays.Max() - delays.Min() >= most)
        {
            throw config.Refuse(
                InputKeys.Delay,
                $"the delays must differ by less than {InputSettings.MaxLagTicks} ticks, here {Show.Time(most)}");
        }
    });

    public static readonly Rule TrackedSignalsHaveNoMean = new(config =>
    {
        if (config.Get(InputKeys.OffsetTracking) is not null && !config.Code.HasReadout)
        {
            throw config.Refuse(
                InputKeys.OffsetTracking,
                $"the signals of {config.Code} stay at +1 or -1, which would be taken for an offset; set input.offset instead");
        }
    });

    public static readonly Rule TrackingIsSlow = new(config =>
    {
        double least = LeastTrackingInTauM * config.Get(MeasurementKeys.TauM).Max();
        if (config.Get(InputKeys.OffsetTracking) < least * (1 - 1e-9))
        {
            throw config.Refuse(
                InputKeys.OffsetTracking,
                $"it must be at least {LeastTrackingInTauM} tau_m, here {Show.Time(least)}, or it would follow the signal");
        }
    });

    public static readonly Rule SomeStorageIsSeen = new(config =>
    {
        double[] delays = config.Get(InputKeys.Delay);
        double skipped = config.Get(InputKeys.Blank) + delays.Max() - delays.Min();
        if (config.Get(ShotKeys.Storage) <= skipped)
        {
            throw config.Refuse(
                config.FirstGiven(InputKeys.Blank, InputKeys.Delay),
                $"blanking and delays skip the first {Show.Time(skipped)} of a shot, which leaves nothing of shot.storage");
        }
    });
}
