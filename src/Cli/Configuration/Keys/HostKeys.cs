using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class HostKeys
{
    private static readonly HostTuning Defaults = new();

    public static readonly Section Section = new("host", 65, "What `run` takes from the computer that it runs on.");

    public static readonly Key<int?> Core = Key.Optional(
        "host.core", Values.Integer(0, HostTuning.MaxCores - 1), 1,
        "The core to pin the detection thread to, from 0. By default it is not pinned.");

    public static readonly Key<HotPriority> Priority = Key.Of(
        "host.priority", Values.Choice<HotPriority>(), Defaults.Priority,
        "The detection thread's priority: normal, high or realtime. Where it is not permitted, there is a warning.");

    public static readonly Key<double> WarmUp = Key.Of(
        "host.warm_up", Values.Time(0, 60), Defaults.WarmUp, "The longest warm-up before the first heartbeat. \"0s\" skips it.");

    public static readonly Key<int> RecordBuffer = Key.Of(
        "host.record_buffer_mib", Values.Integer(1, 2000), RecordingOptions.DefaultQueueBytes >> 20,
        "The MiB that the disk may fall behind by before a recording gets a hole. Keep it above twice the largest block.");

    public static HostTuning Tuning(this Config config) =>
        new() { Core = config.Get(Core), Priority = config.Get(Priority), WarmUp = config.Get(WarmUp) };
}
