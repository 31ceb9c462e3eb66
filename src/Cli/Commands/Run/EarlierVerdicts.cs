using System.Text;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Commands.Run;

/// <summary>A file that is not empty, and that `run` is to add verdicts to.</summary>
internal sealed class EarlierVerdicts
{
    private readonly string path;
    private readonly VerdictForm? form;

    public EarlierVerdicts(string path)
    {
        this.path = path;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[4096];
        form = FormOf(Encoding.UTF8.GetString(start[..file.Read(start)]).Split('\r', '\n')[0]);
        file.Seek(-1, SeekOrigin.End);
        EndsInMidLine = file.ReadByte() != '\n';
    }

    public bool EndsInMidLine { get; }

    /// <exception cref="InputException">The form that the file's name asks for cannot follow what it holds.</exception>
    public void CheckCanBeContinued()
    {
        string? problem = (form, VerdictLines.FormOf(path)) switch
        {
            (null, VerdictForm.Csv) =>
                "exists and holds no verdicts under the header that `run` writes. Choose another name, or add --overwrite.",
            (null, _) => "exists and holds no verdicts. Choose another name, or add --overwrite.",
            (VerdictForm.JsonLines, VerdictForm.Csv) =>
                "holds verdicts as JSON lines, and a name that ends in .csv gets CSV. "
                + $"Rename it to {Path.ChangeExtension(path, ".jsonl")}; then give that name to go on with it, "
                + "or this one to begin a CSV table.",
            (VerdictForm.Csv, VerdictForm.JsonLines) =>
                "holds verdicts as CSV, and its name gets JSON lines. Rename it to end in .csv, or choose another name.",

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

    private static VerdictForm? FormOf(string firstLine)
    {
        if (firstLine.StartsWith('{'))
        {
            return VerdictForm.JsonLines;
        }

        return firstLine == VerdictCsv.Header(VerdictColumns.Detecting) ? VerdictForm.Csv : null;
    }
}
