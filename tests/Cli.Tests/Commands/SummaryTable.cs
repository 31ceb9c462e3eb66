using System.Globalization;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Tests.Commands;

/// <summary>Reads the summary that `emulate` and `demo` print.</summary>
internal static class SummaryTable
{
    /// <summary>The count in the row of this name.</summary>
    public static int Row(ProcessResult result, string name)
    {
        var match = Regex.Match(result.Output, $@"^\s*{name}\s+([\d,]+)", RegexOptions.Multiline);
        Assert.True(match.Success, $"No row {name}:\n{result.Output}{result.Error}");
        return int.Parse(match.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
    }
}
