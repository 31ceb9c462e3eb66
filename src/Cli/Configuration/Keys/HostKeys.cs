using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class HostKeys
{
    private static readonly HostTuning Defaults = new();

    public static readonly Section Section = new("host", 65, "How `run` uses the computer.");

    public static readonly Key<int?> Core = Key.Optional(
        "host.core", Values.Integer(0, HostTuning.MaxCores - 1), 1,
        "The core to pin the detection thread to, from 0. By default it is not pinned.");

    public static readonly Key<HotPriority> Priority = Key.Of(
        "host.priority", Values.Choice<HotPriority>(), Defaults.Priority,
        "The detection thread's priority. If the system does not permit it, there is a warning.");

    public static readonly Key<double> WarmUp = Key.Of(
        "host.warm_up", Values.Time(0, 60), Defaults.WarmUp,
        "The longest time to spend on simulated shots at start, so that the first real one is not slow. \"0s\" skips it.");

    public static readonly Key<int> RecordBuffer = Key.Of(
        "host.record_buffer_mib", Values.Integer(1, 2000), RecordingOptions.DefaultQueueBytes >> 20,
        "The MiB of memory for samples that wait for the disk. If it fills, the recording gets a gap. Keep it above twice the "
        + "largest block.");

    public static HostTuning Tuning(this Config config) =>
        new() { Core = config.Get(Core), Priority = config.Get(Priority), WarmUp = config.Get(WarmUp) };
}
