using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SyndromeMonitor.Cli.Shell;

internal static class OwnProgram
{
    /// <summary>Starts this tool again, with its three standard streams as pipes.</summary>
    public static Process Start(params string[] arguments)
    {
        // The runtime lies in shared/Microsoft.NETCore.App/VERSION beside its host, however this process was started.
        string host = Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(), "../../..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        return Process.Start(new ProcessStartInfo(host, [typeof(OwnProgram).Assembly.Location, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
    }
}
