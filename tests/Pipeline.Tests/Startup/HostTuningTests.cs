using Serilog.Core;
using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Pipeline.Tests.Startup;

public sealed class HostTuningTests
{
    [Fact]
    public void A_core_that_does_not_exist_costs_a_warning_and_nothing_more()
    {
        using var bench =
            new LiveBench(options => options with { Tuning = options.Tuning with { Core = HostTuning.MaxCores - 1 } });

        QutipShots.AssertIsReference(bench.Play(0));

        LiveBench.Until(() => bench.Log.Any(line => line.Contains("host.core = 1023 has no effect")));
    }

    [Fact]
    public void Pinning_holds_the_calling_thread_to_its_core()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        static string Allowed() =>
            File.ReadLines("/proc/thread-self/status").Single(line => line.Contains("Cpus_allowed_list")).Split('\t')[1];
        string core = Allowed().Split(',', '-')[^1];
        string pinned = "";

        var thread = new Thread(() =>
        {
            new HostTuning { Core = int.Parse(core, provider: null) }.ApplyToThisThread(Logger.None);
            pinned = Allowed();
        });
        thread.Start();
        thread.Join();

        Assert.Equal(core, pinned);
    }
}
