using System.CommandLine;
using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Traces;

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
            "## Options for reading samples",
            Options(new TraceArguments().Symbols),
            .. commands.SelectMany(command => new[]
            {
                $"## {command.Name}",
                Prose(command.Description),
                OptionsOf(command),
                $"```sh\n{string.Concat(command.Examples.Select(Lines))}```",
            }),
        ]);
    }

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

    // The options for reading samples are listed once, and not under each command that takes them.
    private static string OptionsOf(CliCommand command)
    {
        const string Reference = "It takes the [options for reading samples](#options-for-reading-samples).";
        string[] shared = [.. new TraceArguments().Symbols.Select(symbol => symbol.Name)];
        if (shared.Except(command.Symbols.Select(symbol => symbol.Name)).Any())
        {
            return Options(command.Symbols);
        }

        var own = command.Symbols.ExceptBy(shared, symbol => symbol.Name).ToList();
        return own.Count == 0 ? Reference : $"{Reference}\n\n{Options(own)}";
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
