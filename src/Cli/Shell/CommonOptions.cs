using System.CommandLine;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>The options that the commands share.</summary>
internal sealed class CommonOptions
{
    public Option<string?> Config { get; } = new("--config", "-c") { Description = "A TOML configuration.", HelpName = "FILE" };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Sets one key, on top of --config. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public Option<string?> LogFile { get; } = new("--log-file")
    {
        Description = "Also appends the log to this file, as JSON lines.",
        HelpName = "FILE",
    };

    public Option<bool> Quiet { get; } = new("--quiet", "-q") { Description = "Shows only warnings and errors, and no progress." };

    public Option<bool> Verbose { get; } = new("--verbose") { Description = "Logs details too." };

    public IEnumerable<Option> Of(CliCommand command) =>
        command.IsConfigured ? [Config, Set, LogFile, Quiet, Verbose] : [LogFile, Quiet, Verbose];
}
