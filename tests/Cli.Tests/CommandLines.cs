using System.CommandLine.Invocation;
using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>Checks the command lines of the help and the manual, without running them.</summary>
internal static class CommandLines
{
    /// <summary>Asserts that the command and its options exist, and that each --set is valid.</summary>
    /// <param name="arguments">What follows the program's name in a shell.</param>
    public static void AssertValid(string arguments)
    {
        var common = new CommonOptions();
        var parsed = ArgumentParser.Parse(Split(arguments), CliCommand.All(), common);
        bool showsHelpOrVersion = parsed.Action is not (null or ParseErrorAction);
        if (showsHelpOrVersion)
        {
            return;
        }

        string? mistake = ArgumentParser.FindMistake(parsed);
        Assert.True(mistake is null, $"{arguments}: {mistake}");
        foreach (string assignment in parsed.GetValue(common.Set) ?? [])
        {
            Config.Defaults.WithAssignment(assignment);
        }
    }

    // As a shell would, up to a pipe, a redirection or a comment.
    private static string[] Split(string arguments) =>
    [
        .. Regex.Matches(arguments, @"(?:'[^']*'|""[^""]*""|[^\s'""])+")
            .Select(word => word.Value)
            .TakeWhile(word => !Regex.IsMatch(word, "^([|&;#<]|2?>)"))
            .Select(word => Regex.Replace(word, @"'([^']*)'|""([^""]*)""", "$1$2")),
    ];
}
