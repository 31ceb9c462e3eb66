using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Commands.Emulate;

internal static class InjectionTimes
{
    /// <summary>Warns of each injected error or fault whose time lies past a shot of so many ticks.</summary>
    public static void WarnIfLate(Invocation run, RigSettings rig, long? ticks)
    {
        var errors = rig.Model.Noise.Injected.Select(error => (Key: SimulationKeys.Inject.Name, error.Time));
        var faults = rig.Faults.Where(fault => !fault.Kind.Shifts())
            .Select(fault => (Key: FaultKeys.Faults.Name, Time: fault.Time ?? 0));
        foreach (var (key, time) in errors.Concat(faults))
        {
            if (Math.Round(time / rig.Model.Measurement.TickPeriod) >= ticks)
            {
                run.Log.Warning("{Key:l}: {Time:l} is after the end of a shot, so nothing happens then.", key, Show.Time(time));
            }
        }
    }
}
