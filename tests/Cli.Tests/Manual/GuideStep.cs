using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Tests.Manual;

internal enum StepKind
{
    /// <summary>An sh block.</summary>
    Shell,

    /// <summary>A python block.</summary>
    Python,

    /// <summary>A text block, which holds lines that the step before it prints.</summary>
    Output,

    /// <summary>A line of prose that begins with "Press Ctrl-C".</summary>
    Stop,
}

/// <summary>One thing that a guide tells its reader to do or to expect.</summary>
internal sealed record GuideStep(StepKind Kind, string Text)
{
    public static List<GuideStep> Parse(string markdown) =>
    [
        .. from match in Regex.Matches(markdown.ReplaceLineEndings("\n"), @"(?ms)^```(\w+)\n(.*?)\n```|^(Press Ctrl-C)")
           select new GuideStep(match.Groups[3].Success ? StepKind.Stop : KindOf(match.Groups[1].Value), match.Groups[2].Value),
    ];

    /// <summary>Whether the output has these lines in this order. Spacing is free, and "..." stands for any text.</summary>
    public bool IsShownIn(string output)
    {
        var lines = Text.Split('\n').Select(line => Regex.Escape(Squeeze(line)).Replace(@"\.\.\.", ".*"));
        string pattern = "(?m)" + string.Join("(?s:.*)", lines.Select(line => $"^{line}$"));
        return Regex.IsMatch(string.Join('\n', output.Split('\n').Select(Squeeze)), pattern);
    }

    private static string Squeeze(string line) => Regex.Replace(line.Trim(), @"\s+", " ");

    private static StepKind KindOf(string language) => language switch
    {
        "sh" => StepKind.Shell,
        "python" => StepKind.Python,
        "text" => StepKind.Output,
        _ => throw new NotSupportedException($"A guide has a block of {language}, which no test runs."),
    };
}
