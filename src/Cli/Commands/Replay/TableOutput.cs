using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Replay;

/// <summary>A replay's verdicts or corrections: on standard output, or in a file that appears once it is complete.</summary>
internal sealed class TableOutput : IDisposable
{
    private readonly WholeFile? whole;
    private readonly FileStream? draft;
    private readonly VerdictLines lines;
    private bool closed;

    public TableOutput(string path, VerdictColumn[] columns, Invocation run)
    {
        whole = OutputPath.FileOf(path) is { } name ? new WholeFile(name) : null;
        draft = whole is null ? null : UserFile.Create(whole.Draft);
        lines = new VerdictLines(draft ?? run.Terminal.OutputStream, VerdictLines.FormOf(path), columns);
        lines.WriteHeader();
    }

    public void Write(in VerdictRow row) => lines.Write(row);

    public void Complete()
    {
        Close();
        whole?.Complete();
    }

    public void Dispose()
    {
        using (whole)
        {
            Close();
        }
    }

    private void Close()
    {
        if (!closed)
        {
            closed = true;
            using (draft)
            {
                lines.Dispose();
            }
        }
    }
}
