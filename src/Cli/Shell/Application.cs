using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Reflection;
using Spectre.Console;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Parses the arguments, runs the command, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Application
{
    public const string Name = "syndrome-monitor";
    public const int BadInputExitCode = 2;
    private const int FailureExitCode = 1;

    private static readonly Example[] GeneralExamples =
    [
        new("See it work", "demo"),
        new("See it correct errors", "demo --set code.name=bit-flip-3"),
        new("Learn about one command", "replay --help"),
    ];

    public static string Version { get; } = typeof(Application).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var common = new CommonOptions();
        var commands = CliCommand.All();
        var parsed = ArgumentParser.Parse(arguments.Length == 0 ? ["--help"] : arguments, commands, common);
        var command = commands.FirstOrDefault(candidate => candidate.Name == parsed.CommandResult.Command.Name);
        try
        {
            if (parsed.Action is HelpAction)
            {
                parsed.Invoke(new InvocationConfiguration { Output = terminal.Out });
                WriteExamples(command, terminal.Out);
                return 0;
            }

            // The only other action is --version.
            if (parsed.Action is not (null or ParseErrorAction))
            {
                terminal.Out.WriteLine($"{Name} {Version}");
                return 0;
            }

            if (ArgumentParser.FindMistake(parsed) is { } mistake)
            {
                throw new InputException($"{mistake}\nSee '{Name} {(command is null ? "" : command.Name + " ")}--help'.");
            }

            using var run = new Invocation(parsed, common, terminal, cancellation);
            return command!.Run(run);
        }
        catch (Exception problem)
        {
            return ReportFailure(problem, terminal, verbose: arguments.Contains(common.Verbose.Name));
        }
    }

    private static void WriteExamples(CliCommand? command, TextWriter output)
    {
        output.WriteLine("Examples:");
        foreach (var example in command?.Examples ?? GeneralExamples)
        {
            output.WriteLine($"  # {example.Purpose}\n  {Name} {example.Arguments}");
        }
    }

    private static int ReportFailure(Exception problem, Terminal terminal, bool verbose)
    {
        while (problem is AggregateException or TypeInitializationException && problem.InnerException is { } cause)
        {
            problem = cause;
        }

        var (code, message) = problem switch
        {
            InputException or FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException
                or PathTooLongException => (BadInputExitCode, problem.Message),
            OperationCanceledException => (FailureExitCode, "Interrupted before the job was done."),
            IOException or TimeoutException => (FailureExitCode, problem.Message),
            _ when verbose => (FailureExitCode, problem.ToString().ReplaceLineEndings("\n")),
            _ => (FailureExitCode, $"{problem.Message} ({problem.GetType().Name}; --verbose shows where.)"),
        };
        terminal.WriteMessage($"error: {message}", Color.Red);
        return code;
    }
}
