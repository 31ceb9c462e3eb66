using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Commands.Emulate;

internal static class InjectionChecks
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

    /// <summary>Warns of each injected error that the code's signals and verdicts cannot show.</summary>
    public static void WarnIfInvisible(Invocation run, RigSettings rig)
    {
        foreach (var (error, _) in rig.Model.Noise.Injected.Where(timed => (timed.Error.Kind & rig.Code.Protects) == 0))
        {
            run.Log.Warning(
                "{Key:l}: {Error:l} does nothing, since {Code:l} does not protect the phase.",
                SimulationKeys.Inject.Name, $"{error}", rig.Code.Name);
        }
    }
}
