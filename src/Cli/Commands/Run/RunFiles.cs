using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Commands.Run;

/// <summary>The recording and the verdict file: checked before the monitor starts, and opened once it has.</summary>
internal sealed class RunFiles
{
    private readonly Invocation run;
    private readonly string? recording;
    private readonly string? verdicts;
    private readonly bool overwrite;

    public RunFiles(Invocation run, string? recording, string? verdicts, bool overwrite)
    {
        this.run = run;
        this.recording = recording;
        this.verdicts = verdicts;
        this.overwrite = overwrite;
        run.CheckOutputs([recording, OutputPath.FileOf(verdicts)]);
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

    public Stream OpenVerdicts()
    {
        if (verdicts == OutputPath.StandardOutput)
        {
            return run.Terminal.OutputStream;
        }

        bool appends = !overwrite && HoldsBytes(verdicts!);
        bool endsInMidLine = appends && CheckEarlierVerdicts(verdicts!).EndsInMidLine;
        var file = Open(verdicts!, overwrite ? FileMode.Create : FileMode.Append);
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

    private EarlierVerdicts CheckEarlierVerdicts(string path)
    {
        var earlier = new EarlierVerdicts(path);
        earlier.CheckCanBeContinued();
        run.Log.Information("Verdicts are added to those in {Path}.", path);
        return earlier;
    }
}
