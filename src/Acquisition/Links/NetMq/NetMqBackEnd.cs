using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// Makes NetMQ use .NET's sockets on Windows, as it does elsewhere, since <see cref="IoThreadGuard"/> is written for that back
/// end. NetMQ chooses when its first socket is made, which may be in any project that uses this one.
/// </summary>
internal static class NetMqBackEnd
{
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "It must run before any NetMQ socket is made.")]
    public static void Choose()
    {
        if (OperatingSystem.IsWindows())
        {
            ForceDotNetSockets();
        }
    }

    // A method of its own, so that other systems load AsyncIO only when they need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ForceDotNetSockets() => AsyncIO.ForceDotNet.Force();
}
