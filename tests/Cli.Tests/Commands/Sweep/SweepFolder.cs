using System.Globalization;
using System.Text.Json.Nodes;

namespace SyndromeMonitor.Cli.Tests.Commands.Sweep;

/// <summary>Runs command lines whose files are in a folder of their own.</summary>
public abstract class SweepFolder : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    // The numeric cells. Only a first column, of injected errors, may hold commas.
    private protected static List<Dictionary<string, double>> Rows(string table)
    {
        string[][] lines = [.. table.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells[^lines[0].Length..]).ToDictionary(
            cell => cell.First,
            cell => double.TryParse(cell.Second, CultureInfo.InvariantCulture, out double value) ? value : double.NaN))];
    }

    private protected string[] Words(string line) =>
        [.. line.Split(' ').Select(word => Path.GetExtension(word) is ".csv" or ".html" or ".toml" ? Folder.PathOf(word) : word)];

    private protected ProcessResult Run(string line) => Tool.Run(Words(line));

    private protected string Table(string line) => Tool.Succeed(Words(line + " --table -")).Output;

    private protected JsonNode Json(string line) => JsonNode.Parse(Tool.Succeed(Words(line + " --json")).Output)!;
}
