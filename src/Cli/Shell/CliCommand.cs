using System.CommandLine;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>A line for the help: what it does, and the arguments that follow the program's name.</summary>
internal sealed record Example(string Purpose, string Arguments);

/// <summary>One command of the tool. Every class that derives from this one is found and listed.</summary>
internal abstract class CliCommand(string name, string description)
{
    public string Name => name;

    public string Description => description;

    /// <summary>The command's own options and arguments.</summary>
    public abstract IEnumerable<Symbol> Symbols { get; }

    public abstract IEnumerable<Example> Examples { get; }

    /// <summary>Whether the command takes --config and --set.</summary>
    public virtual bool IsConfigured => true;

    /// <summary>Does the job, and returns the exit code. Bad input is an InputException.</summary>
    public abstract int Run(Invocation run);

    public static IReadOnlyList<CliCommand> All() =>
    [
        .. typeof(CliCommand).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(CliCommand)) && !type.IsAbstract)
            .Select(type => (CliCommand)Activator.CreateInstance(type)!).OrderBy(command => command.Name, StringComparer.Ordinal),
    ];
}
