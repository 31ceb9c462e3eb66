using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>
/// Keeps the runtime from pausing a live loop. Tiered compilation recompiles hot code long after any warm-up, for milliseconds
/// at a time. It can only be turned off from outside, so the live commands start the program again.
/// </summary>
internal static class SteadyRuntime
{
    private const string Exclusions = "DOTNET_ReadyToRunExcludeList";

    // Without recompiling, precompiled code would stay for good. That of the loops must be fitted to the processor.
    private const string NotPrecompiled = "SyndromeMonitor.Protocol;SyndromeMonitor.Filters;SyndromeMonitor.Detector;"
        + "SyndromeMonitor.Decoder;SyndromeMonitor.Acquisition;SyndromeMonitor.Pipeline;SyndromeMonitor.Simulation;"
        + "SyndromeMonitor.Emulator;SyndromeMonitor.Experiments;SyndromeMonitor.Codes;SyndromeMonitor.Storage;MessagePack";

    /// <summary>Holds the id of the process that waits for this one, where a process cannot be replaced.</summary>
    private const string Starter = "SYNDROME_MONITOR_STARTER";

    private static (string Name, string Value)[] Variables => [("DOTNET_TieredCompilation", "0"), (Exclusions, NotPrecompiled)];

    /// <summary>Whether this process is already free of recompiling.</summary>
    public static bool IsInForce => Environment.GetEnvironmentVariable(Exclusions) is not null;

    /// <summary>Whether the command keeps real time.</summary>
    public static bool IsLive(string[] arguments) => arguments switch
    {
        ["run" or "demo" or "latency" or "emulate", ..] => true,
        ["replay", ..] => NamesMonitor(arguments),
        _ => false,
    };

    /// <summary>Windows rounds every sleep and timeout up to 15.6 ms, unless the process asks for less.</summary>
    public static void UseFineTimers()
    {
        if (OperatingSystem.IsWindows())
        {
            _ = SetTimerPeriod(milliseconds: 1);
        }
    }

    /// <summary>Runs this command line again without recompiling. Null if that could not be started.</summary>
    public static int? Restart(string[] arguments)
    {
        string[] command = [.. OwnProgram.Command, .. arguments];
        if (OperatingSystem.IsWindows())
        {
            return RunAsChild(command);
        }

        foreach (var (name, value) in Variables)
        {
            _ = SetVariable(name, value, overwrite: 1);
        }

        // The runtime makes this socket anew, and would leave the old one behind.
        foreach (string socket in FilesNamed($"dotnet-diagnostic-{Environment.ProcessId}-*-socket"))
        {
            _ = Remove(socket);
        }

        // The process keeps its id, so signals and supervisors still reach it.
        _ = Replace(command[0], [.. command.Select(Marshal.StringToCoTaskMemUTF8), 0]);
        return null;
    }

    /// <summary>Completes when the process that started this one through <see cref="Restart"/> has ended.</summary>
    public static Task? StarterEnded()
    {
        if (!int.TryParse(Environment.GetEnvironmentVariable(Starter), out int id))
        {
            return null;
        }

        Environment.SetEnvironmentVariable(Starter, null);
        try
        {
            return Process.GetProcessById(id).WaitForExitAsync();
        }
        catch (ArgumentException)
        {
            return Task.CompletedTask;
        }
    }

    private static bool NamesMonitor(string[] arguments) =>
        Array.Exists(arguments, argument => argument == "--to" || argument.StartsWith("--to=", StringComparison.Ordinal));

    private static string[] FilesNamed(string pattern) =>
        Directory.Exists(Path.GetTempPath()) ? Directory.GetFiles(Path.GetTempPath(), pattern, new EnumerationOptions()) : [];

    private static int RunAsChild(string[] command)
    {
        // The child shares the console, and so gets Ctrl-C itself.
        Console.CancelKeyPress += (_, pressed) => pressed.Cancel = true;
        var start = new ProcessStartInfo(command[0], command[1..]);
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        start.Environment[Starter] = $"{Environment.ProcessId}";
        using var child = Process.Start(start)!;
        child.WaitForExit();
        return child.ExitCode;
    }

    [DllImport("winmm", EntryPoint = "timeBeginPeriod")]
    private static extern uint SetTimerPeriod(uint milliseconds);

    [DllImport("libc", EntryPoint = "setenv", BestFitMapping = false)]
    private static extern int SetVariable(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string name, [MarshalAs(UnmanagedType.LPUTF8Str)] string value, int overwrite);

    [DllImport("libc", EntryPoint = "unlink", BestFitMapping = false)]
    private static extern int Remove([MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    [DllImport("libc", EntryPoint = "execv", BestFitMapping = false)]
    private static extern int Replace([MarshalAs(UnmanagedType.LPUTF8Str)] string path, nint[] arguments);
}
