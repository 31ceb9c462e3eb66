using System.Runtime.InteropServices;
using Serilog;

namespace SyndromeMonitor.Pipeline.Startup;

/// <summary>How the system's scheduler treats the hot thread.</summary>
internal enum HotPriority
{
    Normal,
    High,
    Realtime,
}

/// <summary>Optional help for the hot thread. Whatever the host does not permit costs a warning and nothing more.</summary>
internal sealed partial record HostTuning
{
    public const int MaxCores = 1024;
    private const int HighestNiceness = -20;
    private const int RealtimePriority = 10;
    private const int FirstInFirstOut = 1;
    private const int ResetOnFork = 0x40000000;

    /// <summary>The core to keep the hot thread on.</summary>
    public int? Core { get; init; }

    public HotPriority Priority { get; init; }

    /// <summary>The longest warm-up, in seconds. 0 skips it.</summary>
    public double WarmUp { get; init; } = 2;

    public void ApplyToThisThread(ILogger log)
    {
        if (Core is { } core && Pin(core) is { } pinError)
        {
            log.Warning("host.core = {Core} has no effect: {Reason}. This process may use {Count} core(s), numbered from 0.",
                core, pinError, Environment.ProcessorCount);
        }

        if (Priority != HotPriority.Normal && RaisePriority() is { } priorityError)
        {
            log.Warning("host.priority has no effect: {Reason}. On Linux it takes CAP_SYS_NICE, or a nice or rtprio limit.",
                priorityError);
        }
    }

    private static string? Pin(int core)
    {
        if (OperatingSystem.IsLinux())
        {
            Span<byte> mask = stackalloc byte[MaxCores / 8];
            mask[core / 8] = (byte)(1 << (core % 8));
            return Reason(SetAffinity(0, mask.Length, mask) == 0);
        }

        return OperatingSystem.IsWindows() && core < 64
            ? Reason(SetThreadAffinityMask(GetCurrentThread(), (nuint)1 << core) != 0)
            : "this system cannot pin a thread to it";
    }

    private static string? Reason(bool succeeded) => succeeded ? null : Marshal.GetLastPInvokeErrorMessage();

    // On Linux, 0 names the calling thread.
    [LibraryImport("libc", EntryPoint = "sched_setaffinity", SetLastError = true)]
    private static partial int SetAffinity(int thread, nint bytes, ReadOnlySpan<byte> mask);

    [LibraryImport("libc", EntryPoint = "setpriority", SetLastError = true)]
    private static partial int SetNiceness(int which, int thread, int niceness);

    [LibraryImport("libc", EntryPoint = "sched_setscheduler", SetLastError = true)]
    private static partial int SetScheduler(int thread, int policy, in int priority);

    [LibraryImport("kernel32")]
    private static partial nint GetCurrentThread();

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial nuint SetThreadAffinityMask(nint thread, nuint mask);

    private string? RaisePriority()
    {
        if (OperatingSystem.IsLinux())
        {
            int priority = RealtimePriority;
            return Reason(Priority == HotPriority.High
                ? SetNiceness(0, 0, HighestNiceness) == 0
                : SetScheduler(0, FirstInFirstOut | ResetOnFork, in priority) == 0);
        }

        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        return null;
    }
}
