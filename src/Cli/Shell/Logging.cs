using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;
using Spectre.Console;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>The log: plain lines on standard error, and JSON lines in a file if asked for.</summary>
internal static class Logging
{
    public static Logger Create(Terminal terminal, bool quiet, bool verbose, string? jsonPath)
    {
        var level = verbose ? LogEventLevel.Debug : LogEventLevel.Information;
        var setup = new LoggerConfiguration().MinimumLevel.Is(level)
            .WriteTo.Sink(new TerminalSink(terminal), quiet ? LogEventLevel.Warning : level);
        if (jsonPath is not null)
        {
            CheckAppendable(jsonPath);
            setup = setup.WriteTo.File(new RenderedCompactJsonFormatter(), jsonPath, fileSizeLimitBytes: null, shared: true);
        }

        return setup.CreateLogger();
    }

    // Serilog keeps quiet about a file that it cannot open, and would append to a trace or a configuration.
    private static void CheckAppendable(string path)
    {
        OutputPath.Check(path, []);
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        var opening = "{\"@t\""u8;
        Span<byte> start = stackalloc byte[opening.Length];
        if (file.CanSeek && file.Length > 0 && !start[..file.Read(start)].SequenceEqual(opening))
        {
            throw new InputException($"--log-file {path} exists and is not a log. Choose another name.");
        }
    }

    // Serilog's own console sink would write through the middle of a progress bar or a live panel.
    private sealed class TerminalSink(Terminal terminal) : ILogEventSink
    {
        private readonly MessageTemplateTextFormatter formatter =
            new("{Timestamp:HH:mm:ss} {Level:u3} {Message:l}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter(CultureInfo.InvariantCulture);
            formatter.Format(logEvent, line);
            string text = logEvent.Exception is { } cause ? $"{line}: {cause.Message}" : line.ToString();
            terminal.WriteMessage(text, ColourOf(logEvent.Level));
        }

        private static Color? ColourOf(LogEventLevel level) => level switch
        {
            >= LogEventLevel.Error => Color.Red,
            LogEventLevel.Warning => Color.Yellow,
            _ => null,
        };
    }
}
