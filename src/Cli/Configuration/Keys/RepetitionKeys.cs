using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class RepetitionKeys
{
    public static readonly Key<double> ShotPeriod = Key.Of(
        "emulator.shot_period", Values.Time(0, 3600), new RigRunOptions().ShotPeriod,
        "The least time from one shot's start to the next. The rig sleeps in between.");
}
