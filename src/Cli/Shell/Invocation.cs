using System.CommandLine;
using Serilog;
using Serilog.Core;
using Spectre.Console;
using SyndromeMonitor.Cli.Configuration;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>All that a running command may touch: its arguments, the configuration, the terminal and the log.</summary>
internal sealed class Invocation : IDisposable
{
    private readonly ParseResult parsed;
    private readonly CommonOptions common;
    private readonly Logger logger;
    private readonly List<string> checkedOutputs = [];

    public Invocation(ParseResult parsed, CommonOptions common, Terminal terminal, CancellationToken cancellation)
    {
        this.parsed = parsed;
        this.common = common;
        Terminal = terminal;
        Cancellation = cancellation;
        logger = Logging.Create(terminal, Get(common.Quiet), Get(common.Verbose), Get(common.LogFile));
    }

    public Terminal Terminal { get; }

    /// <summary>Standard output, for results.</summary>
    public TextWriter Out => Terminal.Out;

    /// <summary>Standard output, for tables.</summary>
    public IAnsiConsole Console => Terminal.OutConsole;

    /// <summary>Writes on the caller's thread, so the hot thread must hand its events over first.</summary>
    public ILogger Log => logger;

    /// <summary>Set by SIGINT or SIGTERM.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Whether progress bars and live panels are wanted on standard error.</summary>
    public bool ShowsProgress => Terminal.ErrorIsTerminal && !Get(common.Quiet);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>An option that is written like a key's value, such as a time with its unit. Null if it was not given.</summary>
    public T? Get<T>(Option<string?> option, ValueKind<T> kind)
        where T : struct => Get(option) is { } text ? kind.Parse(option.Name, text) : null;

    /// <summary>The defaults or the given baseline, then --config, then each --set; checked as a whole.</summary>
    public Config LoadConfig(Config? baseline = null) => LoadUnchecked(baseline).Checked();

    /// <summary>The same without the rules across keys, for a command that sets more keys first.</summary>
    public Config LoadUnchecked(Config? baseline = null)
    {
        var config = baseline ?? Config.Defaults;
        if (Get(common.Config) is { } path)
        {
            config = config.WithFile(path);
        }

        return (Get(common.Set) ?? []).Aggregate(config, (earlier, assignment) => earlier.WithAssignment(assignment));
    }

    /// <summary>Refuses an output that cannot be written, or that would overwrite another file of this command.</summary>
    /// <param name="outputs">Null stands for one that was not asked for.</param>
    /// <param name="inputs">The files that it reads, besides the configuration.</param>
    public void CheckOutputs(IEnumerable<string?> outputs, params IEnumerable<string> inputs)
    {
        List<string> taken = [.. inputs, .. new[] { Get(common.Config), Get(common.LogFile) }.OfType<string>()];
        foreach (string path in outputs.OfType<string>())
        {
            OutputPath.Check(path, taken);
            taken.Add(path);
            checkedOutputs.Add(path);
        }
    }

    /// <summary>The same for inputs that come to light after the outputs were checked.</summary>
    public void CheckFurtherInputs(IReadOnlyList<string> inputs) =>
        checkedOutputs.ForEach(path => OutputPath.Check(path, inputs));

    /// <summary>Shows a bar until it is disposed. A total of 0 means unknown.</summary>
    public ProgressBar Progress(string title, double total) => new(ShowsProgress ? Terminal.ErrorConsole : null, title, total);

    /// <summary>Runs work that may turn out to be long, with a bar from its first report on.</summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work)
    {
        ProgressBar? bar = null;
        try
        {
            return work(fraction =>
            {
                Cancellation.ThrowIfCancellationRequested();
                (bar ??= Progress(title, 1)).Report(fraction);
            });
        }
        finally
        {
            bar?.Dispose();
        }
    }

    public void Dispose() => logger.Dispose();
}
