using SyndromeMonitor.Pipeline.Startup;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Shortens a small replay, which is mostly JIT time, by compiling its later stages on another core.</summary>
internal static class Precompiler
{
    public static void Begin(string[] arguments)
    {
        if (arguments is ["replay", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(Compile) { Name = "precompile", IsBackground = true }.Start();
        }
    }

    private static void Compile()
    {
        WarmUp.CompileDecoder();
        new Terminal(Stream.Null, Stream.Null).OutConsole.Write(ConsoleTable.Facts([("", Show.Time(1))]));
    }
}
