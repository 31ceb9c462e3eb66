using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>A short replay is mostly compiling, so another core compiles what comes late while this one reads the arguments.</summary>
internal static class HeadStart
{
    public static void Begin(string[] arguments)
    {
        if (arguments is ["replay", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(Compile) { Name = "head start", IsBackground = true }.Start();
        }
    }

    private static void Compile()
    {
        WarmUp.CompileDecoder();
        new Terminal(Stream.Null, Stream.Null).OutConsole.Write(ConsoleTable.Facts([("", Show.Time(1))]));
    }
}
