using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>
/// The runtime starts quickly by compiling roughly, and recompiles what proves hot. That goes on long after any warm-up, and pauses
/// a live loop for milliseconds. It can only be turned off from outside, so the live commands start the program again.
/// </summary>
internal static class SteadyRuntime
{
    private const string Exclusions = "DOTNET_ReadyToRunExcludeList";

    // Without recompiling, precompiled code would stay for good. That of the loops must be fitted to the processor.
    private const string NotPrecompiled = "SyndromeMonitor.Protocol;SyndromeMonitor.Filters;SyndromeMonitor.Detector;"
        + "SyndromeMonitor.Decoder;SyndromeMonitor.Acquisition;SyndromeMonitor.Pipeline;SyndromeMonitor.Simulation;"
        + "SyndromeMonitor.Emulator;SyndromeMonitor.Experiments;SyndromeMonitor.Codes;MessagePack";

    /// <summary>Holds the id of the process that waits for this one, where a process cannot be replaced.</summary>
    private const string Starter = "SYNDROME_MONITOR_STARTER";

    private static (string Name, string Value)[] Variables => [("DOTNET_TieredCompilation", "0"), (Exclusions, NotPrecompiled)];

    public static bool IsWantedFor(string[] arguments) => Environment.GetEnvironmentVariable(Exclusions) is null
        && (arguments is ["run" or "demo" or "latency" or "emulate", ..] || (arguments is ["replay", ..] && NamesMonitor(arguments)));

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

    /// <summary>Completes if this process was started by <see cref="Restart"/> as a child, and its starter has been ended.</summary>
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

    [DllImport("libc", EntryPoint = "setenv", BestFitMapping = false)]
    private static extern int SetVariable(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string name, [MarshalAs(UnmanagedType.LPUTF8Str)] string value, int overwrite);

    [DllImport("libc", EntryPoint = "unlink", BestFitMapping = false)]
    private static extern int Remove([MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    [DllImport("libc", EntryPoint = "execv", BestFitMapping = false)]
    private static extern int Replace([MarshalAs(UnmanagedType.LPUTF8Str)] string path, nint[] arguments);
}
