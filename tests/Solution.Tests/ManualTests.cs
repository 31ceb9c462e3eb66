using System.Text.Json;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Solution.Tests;

public class ManualTests
{
    private static readonly string Readme = Repository.PathOf("README.md");
    private static readonly string[] Pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var links = Pages.Append(Readme).SelectMany(Links).ToList();

        Assert.Contains(links, link => link.Anchor.Length > 0);
        Assert.All(links, link => Assert.True(
            Path.Exists(link.Target) && (link.Anchor.Length == 0 || Anchors(link.Target).Contains(link.Anchor)),
            $"{link.Page} links to {link.Target}#{link.Anchor}, which does not exist."));
    }

    [Fact]
    public void The_readme_links_to_every_page() => Assert.Empty(Pages.Except(Links(Readme).Select(link => link.Target)));

    [Fact]
    public void Every_key_that_a_page_names_is_in_the_configuration_reference()
    {
        // That page is generated from the code: a heading for each section, and a row for each key.
        string reference = File.ReadAllText(Repository.PathOf("docs/reference/configuration.md"));
        var sections = Regex.Matches(reference, @"(?ms)^## \[(\w+)\](.*?)(?=^## |\z)")
            .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value);
        var named = Pages.SelectMany(page => Regex.Matches(Prose(page), $@"`({string.Join('|', sections.Keys)})\.(\w+)[` ]"));

        Assert.NotEmpty(named);
        Assert.All(named, key => Assert.Contains($"\n| `{key.Groups[2]}` |", sections[key.Groups[1].Value]));
    }

    [Fact]
    public void The_table_of_faults_has_every_cause()
    {
        string table = File.ReadAllText(Repository.PathOf("docs/reference/faults.md"));
        var faults = Enum.GetValues<FaultCause>().Except([FaultCause.None, FaultCause.LateError, FaultCause.LogicalError]);

        Assert.All(faults, cause => Assert.Contains($"`{JsonNamingPolicy.KebabCaseLower.ConvertName($"{cause}")}`", table));
    }

    private static IEnumerable<(string Page, string Target, string Anchor)> Links(string page) =>
        from match in Regex.Matches(Prose(page), @"(?:\]\(|src="")(?![a-z]+:)(?<file>[^)""#]*)#?(?<anchor>[^)""]*)")
        let file = match.Groups["file"].Value
        let target = file.Length == 0 ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!)
        select (page, target, match.Groups["anchor"].Value);

    // As GitHub makes them: lower case, without punctuation, and with hyphens for spaces.
    private static IEnumerable<string> Anchors(string page) => Regex.Matches(Prose(page), "(?m)^#+ (.+)$")
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    private static string Prose(string page) => Regex.Replace(File.ReadAllText(page), "(?s)```.*?```", "");
}
