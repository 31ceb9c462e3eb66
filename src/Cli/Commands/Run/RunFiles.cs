using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Commands.Run;

/// <summary>The recording and the tables of commands: checked before the monitor starts, and opened once it has.</summary>
internal sealed class RunFiles
{
    private readonly Invocation run;
    private readonly string? recording;
    private readonly bool overwrite;

    public RunFiles(Invocation run, string? recording, string?[] tables, bool overwrite)
    {
        this.run = run;
        this.recording = recording;
        this.overwrite = overwrite;
        run.CheckOutputs([recording, .. tables.Select(OutputPath.FileOf)]);
        if (recording is not null && !overwrite && HoldsBytes(recording))
        {
            throw new InputException($"{recording} exists. Choose another name for the recording, or add --overwrite.");
        }
    }

    public Stream OpenRecording()
    {
        if (overwrite)
        {
            return Open(recording!, FileMode.Create);
        }

        return Open(recording!, File.Exists(recording) && !HoldsBytes(recording) ? FileMode.Open : FileMode.CreateNew);
    }

    /// <summary>What opens a table, if one is asked for.</summary>
    public Func<Stream>? Table(string? path, VerdictColumn[] columns) => path is null ? null : () => OpenTable(path, columns);

    private Stream OpenTable(string path, VerdictColumn[] columns)
    {
        if (path == OutputPath.StandardOutput)
        {
            return run.Terminal.OutputStream;
        }

        bool appends = !overwrite && HoldsBytes(path);
        bool endsInMidLine = appends && CheckEarlierVerdicts(path, columns).EndsInMidLine;
        var file = Open(path, overwrite ? FileMode.Create : FileMode.Append);
        if (endsInMidLine)
        {
            file.Write("\n"u8);
        }

        return file;
    }

    // Unbuffered, so that what is written outlives a kill -9.
    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);

    // A pipe, a device or an empty file has nothing to lose.
    private static bool HoldsBytes(string path) =>
        File.Exists(path) && FinalTarget(path) is FileInfo { Exists: true, Length: > 0 };

    private static FileSystemInfo FinalTarget(string path) =>
        File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);

    private EarlierVerdicts CheckEarlierVerdicts(string path, VerdictColumn[] columns)
    {
        var earlier = new EarlierVerdicts(path);
        earlier.CheckCanBeContinued(columns);
        run.Log.Information(
            "{Rows:l} are added to those in {Path}.", columns == VerdictColumns.Corrections ? "Corrections" : "Verdicts", path);
        return earlier;
    }
}
