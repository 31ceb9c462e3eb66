using System.CommandLine;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>The options of every command.</summary>
internal sealed class CommonOptions
{
    public Option<string?> Config { get; } = new("--config", "-c")
    {
        Description = "The configuration file, in TOML. `init` writes one.",
        HelpName = "FILE",
    };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Sets one configuration key, and overrides --config. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public Option<string?> LogFile { get; } = new("--log-file")
    {
        Description = "Also appends the log to this file, as JSON lines.",
        HelpName = "FILE",
    };

    public Option<bool> Quiet { get; } =
        new("--quiet", "-q") { Description = "Logs only warnings and errors, and hides progress." };

    public Option<bool> Verbose { get; } = new("--verbose") { Description = "Logs details too." };

    public IEnumerable<Option> Of(CliCommand command) =>
        command.IsConfigured ? [Config, Set, LogFile, Quiet, Verbose] : [LogFile, Quiet, Verbose];
}
