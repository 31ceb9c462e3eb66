using System.CommandLine;
using System.CommandLine.Help;
using SyndromeMonitor.Cli.Configuration;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Parses the command line, and says in plain words what is wrong with it.</summary>
internal static class ArgumentParser
{
    private const string Description =
        "Finds errors in a continuously measured Bacon-Shor code of three, four or nine qubits, and tells the rig to correct, "
        + "terminate or decode.";

    public static ParseResult Parse(string[] arguments, IEnumerable<CliCommand> commands, CommonOptions common)
    {
        var root = new Command(Application.Name, Description)
        {
            new HelpOption("--help", "-h") { Description = "Shows this help.", Recursive = true },
            new VersionOption { Description = "Shows the version." },
        };
        foreach (var command in commands)
        {
            var entry = new Command(command.Name, command.Description);
            foreach (var option in command.Symbols.OfType<Option>().Concat(common.Of(command)))
            {
                entry.Add(option);
            }

            foreach (var argument in command.Symbols.OfType<Argument>())
            {
                entry.Add(argument);
            }

            root.Add(entry);
        }

        // "@tcp://..." is an endpoint, not a file of further arguments.
        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    /// <summary>What is wrong with the arguments, if anything.</summary>
    public static string? FindMistake(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Name == Application.Name)
        {
            var names = command.Subcommands.Select(entry => entry.Name);
            return parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command '{word}'. {Spelling.Suggest(word, names)}"
                : $"A command must come first: {string.Join(", ", names)}.";
        }

        // A list of files would otherwise swallow a misspelt option.
        bool literal = parsed.Tokens.Any(token => token.Value == "--");
        var positional = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []);
        string? unknown = parsed.UnmatchedTokens.Concat(literal ? [] : positional.Select(token => token.Value))
            .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal))?.Split('=')[0];
        if (unknown is not null)
        {
            var names = command.Options.Select(option => option.Name);
            bool configures = unknown is "--set" or "--config";
            return $"'{command.Name}' has no option {unknown}. "
                + (configures ? $"It reads no configuration. {command.Description}" : Spelling.Suggest(unknown, names));
        }

        return parsed.Errors.Count > 0 ? string.Join('\n', parsed.Errors.Select(error => PlainWords(error.Message))) : null;
    }

    // The parser names .NET types, which mean nothing to a user.
    private static string PlainWords(string message)
    {
        int at = message.IndexOf(" as expected type ", StringComparison.Ordinal);
        return at < 0 ? message : message[..at] + message[at..] switch
        {
            var type when type.Contains("System.UInt", StringComparison.Ordinal) => ": it takes a whole number from 0 up.",
            var type when type.Contains("System.Int", StringComparison.Ordinal) => ": it takes a whole number, such as 1000.",
            var type when type.Contains("System.Double", StringComparison.Ordinal) => ": it takes a number, such as 1.5.",
            _ => ".",
        };
    }
}
