using System.Text;
using Spectre.Console;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Standard output and standard error: the process's own, or a test's.</summary>
internal sealed class Terminal
{
    // Wide enough that nothing is wrapped on its way into a file or a pipe.
    private const int RedirectedWidth = 1000;

    public Terminal(Stream output, Stream error, bool outputIsTerminal = false, bool errorIsTerminal = false)
    {
        OutputStream = output;
        Out = CreateWriter(output);
        Error = CreateWriter(error);
        ErrorIsTerminal = errorIsTerminal;
        OutConsole = CreateConsole(outputIsTerminal ? Console.Out : Out, outputIsTerminal);
        ErrorConsole = CreateConsole(errorIsTerminal ? Console.Error : Error, errorIsTerminal);
    }

    public Stream OutputStream { get; }

    public TextWriter Out { get; }

    public TextWriter Error { get; }

    public IAnsiConsole OutConsole { get; }

    public IAnsiConsole ErrorConsole { get; }

    public bool ErrorIsTerminal { get; }

    /// <summary>The runtime's standard streams discard what is written to a closed pipe, so `| head` is no error.</summary>
    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = new UTF8Encoding(false);
        }

        return new(Console.OpenStandardOutput(), Console.OpenStandardError(), IsTerminal(Console.IsOutputRedirected),
            IsTerminal(Console.IsErrorRedirected));
    }

    /// <summary>Writes to standard error, above any progress bar. Control characters in users' text are made visible.</summary>
    public void WriteMessage(string message, Color? colour = null)
    {
        string text = string.Concat(message.Select(c => char.IsControl(c) && c != '\n' ? $"\\u{(int)c:x4}" : c.ToString()));
        if (ErrorIsTerminal)
        {
            ErrorConsole.Write(new Text(text + "\n", new Style(colour)));
        }
        else
        {
            Error.WriteLine(text);
        }
    }

    private static bool IsTerminal(bool redirected) => !redirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private static TextWriter CreateWriter(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" });

    private static IAnsiConsole CreateConsole(TextWriter writer, bool terminal)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = terminal ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = terminal ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = terminal ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!terminal)
        {
            console.Profile.Width = RedirectedWidth;
        }

        return console;
    }
}
