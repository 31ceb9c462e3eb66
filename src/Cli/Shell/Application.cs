using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Reflection;
using Spectre.Console;
using SyndromeMonitor.Cli.Configuration;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Parses the arguments, runs the command, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Application
{
    public const string Name = "syndrome-monitor";
    private const int Failure = 1;
    private const int BadInput = 2;

    public static string Version { get; } =
        typeof(Application).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var common = new CommonOptions();
        var commands = CliCommand.All();
        var parsed = Parse(arguments.Length == 0 ? ["--help"] : arguments, commands, common);
        var command = commands.FirstOrDefault(candidate => candidate.Name == parsed.CommandResult.Command.Name);
        try
        {
            if (parsed.Action is HelpAction)
            {
                parsed.Invoke(new InvocationConfiguration { Output = terminal.Out });
                WriteExamples(command, terminal.Out);
                return 0;
            }

            if (parsed.Action is not (null or ParseErrorAction))
            {
                terminal.Out.WriteLine($"{Name} {Version}");
                return 0;
            }

            if (Mistake(parsed) is { } mistake)
            {
                throw new InputException($"{mistake}\nSee '{Name} {(command is null ? "" : command.Name + " ")}--help'.");
            }

            using var run = new Invocation(parsed, common, terminal, cancellation);
            return command!.Run(run);
        }
        catch (Exception problem)
        {
            return Explain(problem, terminal, verbose: arguments.Contains(common.Verbose.Name));
        }
    }

    public static ParseResult Parse(string[] arguments, IEnumerable<CliCommand> commands, CommonOptions common)
    {
        var root = new Command(
            Name, "Watches a continuously measured four-qubit Bacon-Shor code, and tells the rig to terminate or decode.")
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
    public static string? Mistake(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Name == Name)
        {
            var names = command.Subcommands.Select(entry => entry.Name);
            return parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command '{word}'. {Spelling.Suggest(word, names)}"
                : $"A command must come first: {string.Join(", ", names)}.";
        }

        // A list of files would otherwise swallow a misspelt option.
        bool literal = parsed.Tokens.Any(token => token.Value == "--");
        var loose = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        string? unknown = parsed.UnmatchedTokens.Concat(literal ? [] : loose)
            .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal))?.Split('=')[0];
        if (unknown is not null)
        {
            return $"'{command.Name}' has no option {unknown}. "
                + $"{Spelling.Suggest(unknown, command.Options.Select(option => option.Name))}";
        }

        return parsed.Errors.Count > 0 ? string.Join('\n', parsed.Errors.Select(error => PlainWords(error.Message))) : null;
    }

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

    private static void WriteExamples(CliCommand? command, TextWriter output)
    {
        output.WriteLine("Examples:");
        foreach (var example in command?.Examples ?? [new("See it work", "demo"), new("Learn about one command", "replay --help")])
        {
            output.WriteLine($"  # {example.Purpose}\n  {Name} {example.Arguments}");
        }
    }

    private static int Explain(Exception problem, Terminal terminal, bool verbose)
    {
        while (problem is AggregateException or TypeInitializationException && problem.InnerException is { } cause)
        {
            problem = cause;
        }

        var (code, message) = problem switch
        {
            InputException or FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException
                or PathTooLongException => (BadInput, problem.Message),
            OperationCanceledException => (Failure, "Interrupted before the job was done."),
            IOException or TimeoutException => (Failure, problem.Message),
            _ when verbose => (Failure, problem.ToString().ReplaceLineEndings("\n")),
            _ => (Failure, $"{problem.Message} ({problem.GetType().Name}; --verbose shows where.)"),
        };
        terminal.Tell($"error: {message}", Color.Red);
        return code;
    }
}
