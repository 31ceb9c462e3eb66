using System.CommandLine;
using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>
/// Keeps the two reference pages true to the code. Each is written by hand down to the marker, and from the code below it.
/// </summary>
public sealed class ReferenceTests
{
    private const string Regenerate = "UPDATE_DOCS=1 dotnet test tests/Cli.Tests --filter ReferenceTests";
    private const string Marker = $"<!-- The rest is written from the code by: {Regenerate} -->\n";

    [Fact]
    public void The_configuration_page_lists_every_profile_and_key() => Check("docs/reference/configuration.md",
    [
        "## Profiles",
        "`syndrome-monitor init FILE --profile NAME` writes one out.",
        Table(["Profile", "For"],
            Profiles.Names.Select(name => new[] { $"[{name}](../../config/{name}.toml)", Prose(Profiles.Summary(name)) })),
        .. Schema.Keys.GroupBy(Schema.SectionOf).SelectMany(section => new[]
        {
            $"## [{section.Key.Name}]",
            Prose(section.Key.Description),
            Table(["Key", "Default", "Meaning", "Takes"], section.Select(key => new[]
            {
                Code(key.ShortName),
                key.DefaultText is { } value ? Code(value) : $"none, e.g. {Code(key.ExampleText)}",
                Prose(key.Description),
                Prose(key.Expected),
            })),
        }),
    ]);

    [Fact]
    public void The_commands_page_lists_every_command_and_option()
    {
        var commands = CliCommand.All();
        Check("docs/reference/commands.md",
        [
            Table(["Command", "Does"],
                commands.Select(command => new[] { $"[`{command.Name}`](#{command.Name})", Prose(command.Description) })),
            "## Common options",
            "`--config` and `--set` do not apply to "
                + string.Join(", ", commands.Where(command => !command.IsConfigured).Select(command => Code(command.Name))) + ".",
            Options(new CommonOptions().Of(commands.First(command => command.IsConfigured))),
            .. commands.SelectMany(command => new[]
            {
                $"## {command.Name}",
                Prose(command.Description),
                command.Symbols.Any() ? Options(command.Symbols) : "It takes the common options only.",
                $"```sh\n{string.Concat(command.Examples.Select(Lines))}```",
            }),
        ]);
    }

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

    private static void Check(string page, IEnumerable<string> blocks)
    {
        string path = Repository.PathOf(page);
        string found = File.ReadAllText(path);
        string wanted = $"{found.Split(Marker)[0]}{Marker}\n{string.Join("\n\n", blocks)}\n";
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, wanted);
            return;
        }

        Assert.True(found == wanted, $"{page} differs from the code. Run: {Regenerate}");
    }

    private static string Options(IEnumerable<Symbol> symbols) => Table(["Option", "Meaning"], symbols.Select(symbol => new[]
    {
        Code(symbol switch
        {
            Option option => string.Join(", ", option.Aliases.Append(option.Name))
                + (option.ValueType == typeof(bool) ? "" : $" {option.HelpName ?? "VALUE"}"),
            Argument argument => (argument.HelpName ?? argument.Name) + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : ""),
            _ => symbol.Name,
        }),
        Prose(symbol.Description ?? "") + symbol switch
        {
            Option { Required: true } => " Required.",
            Option { HasDefaultValue: true } option when option.GetDefaultValue() is { } value and not false => Default(value),
            Argument { HasDefaultValue: true } argument when argument.GetDefaultValue() is { } value => Default(value),
            _ => "",
        },
    }));

    private static string Lines(Example example) => $"# {example.Purpose}\n{Application.Name} {example.Arguments}\n";

    private static string Default(object value) =>
        $" Default: {Code(string.Join(' ', (value as Array ?? new[] { value }).Cast<object>()))}.";

    private static string Table(string[] headers, IEnumerable<string[]> rows) =>
        string.Join('\n', rows.Prepend([.. headers.Select(_ => "---")]).Prepend(headers).Select(Row));

    private static string Row(string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |";

    private static string Code(string text) => $"`{text}`";

    private static string Prose(string text) => Regex.Replace(text, "[*<]", @"\$0");
}
