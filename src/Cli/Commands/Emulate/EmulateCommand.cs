using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Commands.Emulate;

internal sealed class EmulateCommand()
    : CliCommand("emulate", "Emulates a rig: streams simulated shots to a running monitor, or writes them to a file.")
{
    private const ulong ShotsInAFile = 100;

    private readonly Option<string?> shots = new("--shots")
    {
        Description = $"How many shots to run. By default until Ctrl-C, or {ShotsInAFile} with --out.",
        HelpName = "N",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();

    private readonly Option<string?> output = new("--out")
    {
        Description = "Writes a file and streams nothing: the storage phase, as normalised float32 (shot, tick, channel).",
        HelpName = "FILE.npy",
    };

    private readonly Option<bool> raw = new("--raw")
    {
        Description = "With --out: writes raw digitizer samples, readout included. Replay them with the same configuration.",
    };

    private readonly Option<string?> truth = new("--truth")
    {
        Description = "With --out: also writes each shot's errors, with their ticks, as JSON lines.",
        HelpName = "FILE.jsonl",
    };

    public override IEnumerable<Symbol> Symbols => [shots, seed, output, raw, truth];

    public override IEnumerable<Example> Examples =>
    [
        new("Feed a running monitor with noisy shots",
            "emulate --shots 1000 --set shot.storage=180us --set noise.depolarising=400/s"),
        new("Put an X error on qubit 1 of every shot", "emulate --shots 10 --set emulator.inject=X1@40us"),
        new("Damage one shot in ten",
            "emulate --set shot.storage=180us --set emulator.faults=any --set emulator.fault_probability=0.1"),
        new("Make a file for replay or NumPy", "emulate --shots 50 --seed 7 --set shot.storage=180us --out shots.npy"),
        new("Make three-qubit shots, and keep their errors",
            "emulate --set code.name=bit-flip-3 --set noise.x_rate=2000/s --out shots.npy --truth truth.jsonl"),
    ];

    public override int Run(Invocation run)
    {
        var config = run.LoadConfig();
        ulong? wanted = (ulong?)run.Get(shots, SharedOptions.Count);
        if (run.Get(output) is { } path)
        {
            new EmulatedFile(run, config, path, run.Get(truth), run.Get(raw)).Write(wanted ?? ShotsInAFile, run.Get(seed));
            return 0;
        }

        if (run.Get(raw))
        {
            throw new InputException("--raw goes with --out FILE.npy. A stream is always raw.");
        }

        if (run.Get(truth) is not null)
        {
            throw new InputException("--truth goes with --out FILE.npy. A stream's shots are judged in its summary.");
        }

        Stream(run, config, wanted);
        return 0;
    }

    private void Stream(Invocation run, Config config, ulong? wanted)
    {
        var link = config.Link();
        var rig = config.Rig(run.Get(seed));
        using var session = new RigSession(run, config, link, rig.Seed);
        InjectionChecks.WarnIfLate(run, rig, rig.ReadoutStart + rig.ReadoutTicks);
        InjectionChecks.WarnIfInvisible(run, rig);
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
    }
}
