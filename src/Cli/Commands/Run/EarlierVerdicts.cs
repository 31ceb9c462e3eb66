using System.Text;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Commands.Run;

/// <summary>A file that is not empty, and that `run` is to add verdicts or corrections to.</summary>
internal sealed class EarlierVerdicts
{
    private static readonly VerdictColumn[][] Tables =
        [VerdictColumns.Detecting, VerdictColumns.Correcting, VerdictColumns.Corrections];

    private readonly string path;
    private readonly VerdictForm? form;
    private readonly VerdictColumn[]? held;

    public EarlierVerdicts(string path)
    {
        this.path = path;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[4096];
        string firstLine = Encoding.UTF8.GetString(start[..file.Read(start)]).Split('\r', '\n')[0];
        bool isJson = firstLine.StartsWith('{');
        held = isJson ? TableOfJson(firstLine) : Array.Find(Tables, table => VerdictCsv.Header(table) == firstLine);
        if (held is not null)
        {
            form = isJson ? VerdictForm.JsonLines : VerdictForm.Csv;
        }

        file.Seek(-1, SeekOrigin.End);
        EndsInMidLine = file.ReadByte() != '\n';
    }

    public bool EndsInMidLine { get; }

    /// <exception cref="InputException">The form that the file's name asks for cannot follow what it holds.</exception>
    public void CheckCanBeContinued(VerdictColumn[] columns)
    {
        string rows = columns == VerdictColumns.Corrections ? "corrections" : "verdicts";
        string? problem = (form, VerdictLines.FormOf(path)) switch
        {
            (null, VerdictForm.Csv) =>
                $"exists and holds no {rows} under the header that `run` writes. Choose another name, or add --overwrite.",
            (null, _) => $"exists and holds no {rows}. Choose another name, or add --overwrite.",
            _ when held != columns =>
                $"holds {Describe(held!)}, and this run writes {Describe(columns)}. Choose another name, or add --overwrite.",
            (VerdictForm.JsonLines, VerdictForm.Csv) =>
                $"holds {rows} as JSON lines, and a name that ends in .csv gets CSV. "
                + $"Rename it to {Path.ChangeExtension(path, ".jsonl")}; then give that name to go on with it, "
                + "or this one to begin a CSV table.",
            (VerdictForm.Csv, VerdictForm.JsonLines) =>
                $"holds {rows} as CSV, and its name gets JSON lines. Rename it to end in .csv, or choose another name.",

            // Half a JSON line is an error to any reader, but half a row would pass for a verdict.
            (VerdictForm.Csv, _) when EndsInMidLine =>
                "ends in the middle of a row. Delete that row or end it with a line break, or choose another name.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException($"{path} {problem}");
        }
    }

    private static VerdictColumn[] TableOfJson(string line)
    {
        if (line.Contains("\"pauli\"", StringComparison.Ordinal))
        {
            return VerdictColumns.Corrections;
        }

        return line.Contains("\"corrections\"", StringComparison.Ordinal) ? VerdictColumns.Correcting : VerdictColumns.Detecting;
    }

    private static string Describe(VerdictColumn[] table) => table switch
    {
        _ when table == VerdictColumns.Corrections => "corrections",
        _ when table == VerdictColumns.Correcting => "the verdicts of a correcting code",
        _ => $"the verdicts of {Code.BaconShor4}",
    };
}
