using System.Text.Json.Nodes;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>Replays the QuTiP shots, also in the forms that a Python script gives them.</summary>
internal static class QutipReplay
{
    private static readonly string[] AddedByTables = ["time", "error_time", "readout_z13", "readout_z24"];

    public static string[] Settings { get; } = ["--set", "shot.storage=180us", "--set", "detector.integration=35us"];

    /// <summary>The reference verdicts, in the form of <see cref="VerdictsOf"/>.</summary>
    public static string[] Verdicts => [.. QutipData.ReadVerdicts().Select(SortKeys)];

    /// <summary>Runs `replay`, and gives each verdict's command as "key=value" pairs in the order of their keys.</summary>
    public static string[] VerdictsOf(params string[] arguments)
    {
        var result = Tool.Succeed(["replay", .. arguments, "--verdicts", "-"]);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(SortKeys)];
    }

    /// <summary>Runs a script with the shots as <c>a</c> and the files as <c>paths</c>, and gives what it prints.</summary>
    public static string Python(string module, string script, params string[] paths)
    {
        string start = $"import sys, numpy as np, {module}; a, paths = np.load(sys.argv[1]), sys.argv[2:]\n";
        var result = ChildProcess.Run(OutsideTool.Python(module), ["-c", start + script, QutipData.Path, .. paths]);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output.Trim();
    }

    private static string SortKeys(string json)
    {
        var pairs = JsonNode.Parse(json)!.AsObject().Where(entry => !AddedByTables.Contains(entry.Key))
            .Select(entry => $"{entry.Key}={entry.Value}");
        return string.Join(' ', pairs.Order(StringComparer.Ordinal));
    }
}
