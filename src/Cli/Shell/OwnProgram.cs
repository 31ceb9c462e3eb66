using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Cli.Shell;

internal static class OwnProgram
{
    /// <summary>The executable that starts this tool, and the arguments that it needs before the tool's own.</summary>
    public static string[] Command
    {
        get
        {
            var tool = typeof(OwnProgram).Assembly;
            if (Assembly.GetEntryAssembly() == tool && Environment.ProcessPath is { } path
                && Path.GetFileNameWithoutExtension(path) != "dotnet")
            {
                return [path];
            }

            // The runtime lies in shared/Microsoft.NETCore.App/VERSION beside its host.
            string folder = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
            return [Path.Combine(folder, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), tool.Location];
        }
    }

    /// <summary>Starts this tool again, with its three standard streams as pipes.</summary>
    public static Process Start(params string[] arguments)
    {
        string[] command = [.. Command, .. arguments];
        return Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
    }
}
