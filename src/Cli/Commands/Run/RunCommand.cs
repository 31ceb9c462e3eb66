using System.CommandLine;
using System.Runtime.InteropServices;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Status;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Commands.Run;

internal sealed class RunCommand()
    : CliCommand("run", "Monitors a rig's signals and sends it verdicts, until Ctrl-C or SIGTERM.")
{
    private const PosixSignal FileSizeExceeded = (PosixSignal)25;

    private readonly Option<string?> record = new("--record")
    {
        Description = "Records the configuration, all samples and all commands, for `replay`.",
        HelpName = "FILE.smr",
    };

    private readonly Option<string?> verdicts = new("--verdicts")
    {
        Description = "Appends each verdict to this file: as CSV if its name ends in .csv, else as a JSON line. "
            + "- is standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> corrections = new("--corrections")
    {
        Description = "For a correcting code: appends each `correct` command to this file, in the same forms as --verdicts.",
        HelpName = "FILE",
    };

    private readonly Option<bool> overwrite =
        new("--overwrite") { Description = "Replaces the recording and the files of verdicts and corrections if they exist." };

    private readonly Option<bool> json = new("--json") { Description = "Prints the summary as JSON." };

    public override IEnumerable<Symbol> Symbols => [record, verdicts, corrections, overwrite, json];

    public override IEnumerable<Example> Examples =>
    [
        new("Wait for a rig on the default ports", "run"),
        new("Read each shot out after 180 µs, and keep everything",
            "run --set shot.storage=180us --record today.smr --verdicts today.jsonl"),
    ];

    public override int Run(Invocation run)
    {
        var options = Options(run);
        if (RateWarning.Of(options.Monitor) is { } warning)
        {
            run.Log.Warning("{Warning:l}", warning);
        }

        // A limit on file size is a full disk like any other, and must not end the process.
        using var sizeLimit = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileSizeExceeded, signal => signal.Cancel = true);
        using var monitor = LiveMonitor.Start(options, run.Cancellation);
        LogReady(run, monitor.Link);

        WaitHandle[] stops = [run.Cancellation.WaitHandle, ((IAsyncResult)monitor.Failed).AsyncWaitHandle];
        bool verdictsToOutput =
            OutputPath.StandardOutput == run.Get(verdicts) || OutputPath.StandardOutput == run.Get(corrections);
        bool verdictsToTerminal = verdictsToOutput && !Console.IsOutputRedirected;

        // On a thread of its own, so that a frozen terminal cannot keep a signal from stopping the monitor.
        var panel = run.ShowsProgress && !verdictsToTerminal
            ? Task.Run(() => StatusPanel.Draw(run.Terminal.ErrorConsole, () => monitor.Status, stops))
            : Task.CompletedTask;
        WaitHandle.WaitAny(stops);
        var summary = monitor.Stop();
        panel.Wait();
        if (run.Get(json))
        {
            (verdictsToOutput ? run.Terminal.Error : run.Out).WriteLine(EventCodec.ToJson(summary));
        }
        else
        {
            (verdictsToOutput ? run.Terminal.ErrorConsole : run.Console).Write(StatusTable.Of(summary));
        }

        return 0;
    }

    private LiveOptions Options(Invocation run)
    {
        var config = run.LoadConfig();
        CorrectionsOption.Check(run.Get(corrections), run.Get(verdicts), config.Code);
        var files = new RunFiles(run, run.Get(record), [run.Get(verdicts), run.Get(corrections)], run.Get(overwrite));
        return new LiveOptions
        {
            Monitor = config.Monitor(),
            Link = config.Link(),
            Tuning = config.Tuning(),
            Log = run.Log,
            OpenVerdicts = files.Table(run.Get(verdicts), VerdictColumns.Of(config.Code)),
            VerdictForm = VerdictLines.FormOf(run.Get(verdicts)),
            OpenCorrections = files.Table(run.Get(corrections), VerdictColumns.Corrections),
            CorrectionForm = VerdictLines.FormOf(run.Get(corrections)),
            Recording = run.Get(record) is { } path
                ? new(path, files.OpenRecording, config.ToToml()) { QueueBytes = config.Get(HostKeys.RecordBuffer) << 20 }
                : null,
        };
    }

    private static void LogReady(Invocation run, LinkSettings link)
    {
        run.Log.Information("Ready: samples {Samples}, commands {Commands}, events {Events}, control {Control}.",
            link.Ring ?? link.Samples.ToString(), link.Ring ?? link.Commands.ToString(),
            link.Events?.ToString() ?? "off", link.Control?.ToString() ?? "off");
        if (link.Ring is { } ring && new DriveInfo(Path.GetFullPath(ring)).DriveType != DriveType.Ram)
        {
            run.Log.Warning("link.ring = {Ring} is on a disk, whose writes can pause the loop. Put it in /dev/shm.", ring);
        }
    }
}
