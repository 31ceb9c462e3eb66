using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class InitCommand() : CliCommand("init", "Writes a commented configuration to start from.")
{
    private const string DefaultFile = "syndrome-monitor.toml";
    private const string Heading =
        "A configuration for Syndrome Monitor, with every key. Those that are commented out are not in force.\n"
        + "Times and rates carry units, such as \"100ns\", \"1.5 us\" or \"20/s\".";

    private readonly Argument<string> file = new("FILE")
    {
        Description = $"Where to write it; - is standard output. By default {DefaultFile}.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> profile = new("--profile")
    {
        Description = "Starts from a built-in example configuration. --list shows them.",
        HelpName = "NAME",
    };

    private readonly Option<bool> list = new("--list") { Description = "Lists the profiles, and writes nothing." };

    private readonly OverwriteOption overwrite = new();

    public override IEnumerable<Symbol> Symbols => [file, profile, list, overwrite];

    public override IEnumerable<Example> Examples =>
    [
        new("Every key with its default and meaning", "init rig.toml"),
        new("With what you know of your rig", "init rig.toml --set input.sample_period=32ns --set measurement.tau_m=0.8us"),
        new("The paper's ideal case", "init paper.toml --profile paper"),
        new("For the three-qubit code", "init three.toml --profile bit-flip-3"),
        new("Check a file, and see all the values that it leads to", "init - --config rig.toml"),
    ];

    public override int Run(Invocation run)
    {
        if (run.Get(list))
        {
            run.Console.Write(ConsoleTable.Facts(Profiles.Names.Select(name => (name, Profiles.Summary(name)))));
            return 0;
        }

        string text = Text(run);
        string path = run.Get(file) ?? DefaultFile;
        if (path == OutputPath.StandardOutput)
        {
            run.Out.Write(text);
            return 0;
        }

        run.CheckOutputs([path]);
        overwrite.Check(run, path);
        WholeFile.WriteText(path, text);
        run.Log.Information("Wrote {File}. Edit it, and give it to any command with --config", path);
        return 0;
    }

    private string Text(Invocation run)
    {
        if (run.Get(profile) is not { } name)
        {
            return run.LoadConfig().ToCommentedToml(Heading);
        }

        // A profile's own comments say why it chooses its values, so it is written verbatim unless one is changed.
        var shipped = Config.Defaults.WithToml(Profiles.Text(name), $"profile {name}");
        var config = run.LoadConfig(shipped);
        return config.ToToml() == shipped.ToToml()
            ? Profiles.Text(name)
            : config.ToCommentedToml($"{Heading}\nBased on the profile \"{name}\".");
    }
}
