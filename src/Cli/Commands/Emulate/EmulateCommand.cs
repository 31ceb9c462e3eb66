using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Commands.Emulate;

internal sealed class EmulateCommand()
    : CliCommand("emulate", "Runs the virtual rig against a monitor, or writes its records to a file.")
{
    private const ulong ShotsInAFile = 100;
    private const double TauMsInAFile = 200;

    private readonly Option<string?> shots = new("--shots")
    {
        Description = $"How many shots to run. By default until Ctrl-C, or {ShotsInAFile} with --out.",
        HelpName = "N",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();

    private readonly Option<string?> output = new("--out")
    {
        Description = "Writes the storage phase as normalised float32 (shot, tick, channel), and sends nothing.",
        HelpName = "FILE.npy",
    };

    private readonly Option<bool> raw = new("--raw")
    {
        Description =
            "With --out: writes what the digitizer delivers, with the readout phase, to be read with the same configuration.",
    };

    public override IEnumerable<Symbol> Symbols => [shots, seed, output, raw];

    public override IEnumerable<Example> Examples =>
    [
        new("Feed a running monitor with noisy shots",
            "emulate --shots 1000 --set shot.storage=180us --set noise.depolarising=400/s"),
        new("Put an X error on qubit 1 of every shot", "emulate --shots 10 --set emulator.inject=X1@40us"),
        new("Damage one shot in ten",
            "emulate --set shot.storage=180us --set emulator.faults=any --set emulator.fault_probability=0.1"),
        new("Make a file for replay or NumPy", "emulate --shots 50 --seed 7 --set shot.storage=180us --out shots.npy"),
    ];

    public override int Run(Invocation run)
    {
        var config = run.LoadConfig();
        ulong? wanted = (ulong?)run.Get(shots, SharedOptions.Count);
        return run.Get(output) is { } path ? WriteFile(run, config, path, wanted ?? ShotsInAFile)
            : run.Get(raw) ? throw new InputException("--raw goes with --out FILE.npy. A stream is always raw.")
            : Stream(run, config, wanted);
    }

    private static void WarnOfLateTimes(Invocation run, RigSettings rig, long? ticks)
    {
        var placed = rig.Model.Noise.Injected.Select(error => (Key: SimulationKeys.Inject.Name, error.Time))
            .Concat(rig.Faults.Where(fault => !fault.Kind.Shifts())
                .Select(fault => (Key: FaultKeys.Faults.Name, Time: fault.Time ?? 0)));
        foreach (var (key, time) in placed.Where(entry => Math.Round(entry.Time / rig.Model.Measurement.TickPeriod) >= ticks))
        {
            run.Log.Warning("{Key:l}: {Time:l} is after the end of a shot, so nothing happens then.", key, Show.Time(time));
        }
    }

    private static void CheckRoom(string path, double bytes)
    {
        // A Windows network share is no drive, and cannot be asked.
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        double free = folder.StartsWith(@"\\", StringComparison.Ordinal) ? bytes : new DriveInfo(folder).AvailableFreeSpace;
        if (bytes > free + (File.Exists(path) ? new FileInfo(path).Length : 0))
        {
            throw new InputException(
                $"{path} would take {Show.Bytes(bytes)}, and {Show.Bytes(free)} are free. Lower --shots or shot.storage.");
        }
    }

    private int Stream(Invocation run, Config config, ulong? wanted)
    {
        var link = config.Link();
        var rig = config.Rig(run.Get(seed));
        using var session = new RigSession(run, config, link, rig.Seed);
        WarnOfLateTimes(run, rig, rig.ReadoutStart + rig.ReadoutTicks);
        if (rig.StorageTicks is null)
        {
            run.Log.Information(
                "shot.storage is not set, so each shot is stored until the monitor ends it or asks for its readout.");
        }

        run.Log.Information("Waiting for the monitor's heartbeat on {Endpoint:l}.", link.CommandsAddress);
        if (!session.WaitForMonitor(double.PositiveInfinity))
        {
            throw new OperationCanceledException();
        }

        run.Log.Information("Streaming to {Endpoint:l}.", link.SamplesAddress);
        session.Run(wanted, run.Cancellation);
        session.PrintSummary();
        if (session.Tally[Judgement.Unanswered] is > 0 and long unanswered)
        {
            run.Log.Warning("{Shots} shots got no verdict.", unanswered);
        }

        return 0;
    }

    private int WriteFile(Invocation run, Config config, string path, ulong wanted)
    {
        if (!path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--out {path}: the name must end in .npy. `export` turns such a file into other formats.");
        }

        if (config.Get(FaultKeys.Faults).Any(fault => !fault.Kind.FitsFile()))
        {
            throw config.Refuse(FaultKeys.Faults, "a file can hold only faults of the samples, such as dead or no-signal");
        }

        if (run.Get(raw) && config.Get(FaultKeys.Faults).Any(fault => !fault.Kind.Lasts()))
        {
            throw config.Refuse(FaultKeys.Faults, "a digitizer gives no such value; leave --raw out");
        }

        run.CheckOutputs([path]);
        var rig = config.Rig(run.Get(seed));
        var measurement = rig.Model.Measurement;
        long storage = rig.StorageTicks
            ?? (long)Math.Max(1, Math.Round(TauMsInAFile * measurement.TauM.Mean / measurement.TickPeriod));
        var file = UserSettings.Apply(() => new ShotFile(rig, storage, run.Get(raw)));
        long ticks = file.Ticks;
        CheckRoom(path, wanted * file.BytesPerShot);
        WarnOfLateTimes(run, rig, ticks);
        bool scaled = rig.Digitizer.Gain.Any(gain => gain != 1) || rig.Digitizer.Offset.Any(offset => offset != 0);
        if (!run.Get(raw) && (scaled || rig.Defects.IqAngle is not null))
        {
            run.Log.Warning(
                "The file is normalised, so input.gain, input.offset and input.iq_angle do not fit it. With --raw they do.");
        }

        ulong written;
        using (var bar = run.Progress("Writing shots", wanted))
        {
            written = file.Write(path, wanted, bar, run.Cancellation);
        }

        string length = $"{Show.Count(ticks)} ticks ({Show.Time(ticks * measurement.TickPeriod)})";
        run.Out.WriteLine($"Wrote {Show.Count(written)} {(written == 1 ? "shot" : "shots")} of {length} to {path}.");
        return written == wanted ? 0 : throw new OperationCanceledException();
    }
}
