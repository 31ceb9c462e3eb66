using System.Text.Json.Nodes;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>Eight shots from QuTiP's solver, and their right verdicts.</summary>
internal static class QutipShots
{
    public static string Path { get; } = Repository.PathOf("tests/data/qutip-shots.npy");

    public static string[] Settings { get; } = ["--set", "shot.storage=180us", "--set", "detector.integration=35us"];

    public static string[] Verdicts => Lines(File.ReadAllText(Repository.PathOf("tests/data/qutip-shots.verdicts.jsonl")));

    /// <summary>JSON lines, with their keys sorted.</summary>
    public static string[] Lines(string text) => [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(
        line => string.Join(
            ' ', JsonNode.Parse(line)!.AsObject().Select(entry => $"{entry.Key}={entry.Value}").Order(StringComparer.Ordinal)))];

    public static string[] Replay(params string[] arguments)
    {
        var result = Tool.Run(["replay", .. arguments, "--verdicts", "-"]);
        Assert.True(result.ExitCode == 0, result.Error);
        return Lines(result.Output);
    }

    /// <summary>Runs a script with the shots as <c>a</c> and further arguments as <c>paths</c>, and gives what it prints.</summary>
    public static string Python(string module, string script, params string[] paths)
    {
        string start = $"import sys, numpy as np, {module}; a, paths = np.load(sys.argv[1]), sys.argv[2:]\n";
        var result = ChildProcess.Run(OutsideTool.Python(module), ["-c", start + script, Path, .. paths]);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output.Trim();
    }
}
