using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>Every page of the manual names only commands, options and keys that exist.</summary>
public sealed class ManualCommandTests
{
    [Fact]
    public void Every_key_that_the_manual_sets_exists()
    {
        var names = ManualPages().SelectMany(page => Regex.Matches(page, @"--(?:set|over)[ =]['""]?([a-z]+\.\w+)="))
            .Select(match => match.Groups[1].Value).ToList();
        Assert.Contains("shot.storage", names);
        Assert.DoesNotContain(names, name => Schema.Find(name) is null);
    }

    [Fact]
    public void Every_command_in_the_manuals_code_blocks_parses()
    {
        var commands =
            from page in ManualPages()
            from block in Regex.Matches(page, "(?s)```.*?```")
            from line in Regex.Matches(block.Value.Replace("\\\n", " "), $"(?m)^ *{Application.Name} (.+)$")
            select line.Groups[1].Value;
        Assert.Contains("demo", commands);
        Assert.All(commands, CommandLines.AssertValid);
    }

    private static IEnumerable<string> ManualPages() =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Append(Repository.PathOf("README.md"))
            .Select(path => File.ReadAllText(path).ReplaceLineEndings("\n"));
}
