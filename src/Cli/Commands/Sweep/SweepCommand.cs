using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Cli.Commands.Sweep;

internal sealed class SweepCommand()
    : CliCommand("sweep", "Simulates false alarms, response time, yield and logical errors over a grid of settings.")
{
    private const long DefaultShots = 10_000;
    private readonly SweepOutputs outputs = new();

    private readonly Option<string[]> over = new(SweepGrid.Option)
    {
        Description = "A key to vary, and its values: A,B,C or FROM..TO:COUNT or FROM..TO:COUNT:log. Repeat it for a grid; "
            + "the first key is the plots' x axis.",
        HelpName = "KEY=VALUES",
    };

    private readonly Option<string?> shots = new("--shots")
    {
        Description = $"Shots for each point of the grid. By default {DefaultShots}, unless --events or --time is given.",
        HelpName = "N",
    };

    private readonly Option<string?> events =
        new("--events") { Description = "Stops each point at this many events; see --count.", HelpName = "N" };

    private readonly Option<string?> count = new("--count")
    {
        Description = "What --events counts: false-alarms (the default), alarms, responses or logical-errors. The alarms of a "
            + "correcting code are its corrections.",
        HelpName = "KIND",
    };

    private readonly Option<string?> time = new("--time")
    {
        Description = "Stops after this much wall-clock time, such as 30s, 10min or 2h.",
        HelpName = "TIME",
    };

    private readonly Option<ulong> seed = SharedOptions.Seed();

    private readonly Option<string?> threads = SharedOptions.Threads();

    private readonly Option<string?> shard = new("--shard")
    {
        Description = "Runs only part I of N, counted from 1. Give each part its own --out, and join them with `merge`.",
        HelpName = "I/N",
    };

    private readonly Option<string?> output = new("--out")
    {
        Description = "Saves the raw counts to this CSV file as it goes. If the file exists, the sweep resumes from it.",
        HelpName = "FILE",
    };

    public override IEnumerable<Symbol> Symbols =>
        [over, shots, events, count, time, seed, threads, shard, output, .. outputs.Symbols];

    public override IEnumerable<Example> Examples =>
    [
        new("False alarms against response time, for both kernels",
            "sweep --over detector.integration=15us..35us:5 --over detector.kernel=exponential,rectangular --set "
                + "emulator.inject=X1@500us --report sweep.html"),
        new("Logical errors against the noise; run it again to go on",
            "sweep --over noise.depolarising=100/s..1000/s:4:log --set shot.storage=180us --events 100 --count logical-errors "
                + "--time 10min --out noise.csv"),
        new("Both correcting codes with both detectors",
            "sweep --over noise.x_rate=100/s..1000/s:3:log --over code.name=bit-flip-3,bacon-shor-9 --over "
                + "detector.kind=correlator,bayes --shots 200"),
        new("The third of eight parts, for a cluster",
            "sweep --over detector.theta=0.8,1,1.2 --shots 1e7 --shard 3/8 --out part-3.csv"),
    ];

    public override int Run(Invocation run)
    {
        var plan = Plan(run);
        string? path = run.Get(output);
        run.CheckOutputs([path, .. outputs.Files(run)]);
        var results = new SweepResults(plan.Keys, plan.Settings) { Format = plan.Format, IsPart = plan.Shard != Shard.Whole };
        WarnOfOneState(run, plan);
        using (var journal = path is null ? null : new SweepJournal(path, results))
        {
            if (results.Rows.Sum(row => row.Counts[Counter.Shots]) is > 0 and long earlier)
            {
                run.Log.Information("Going on from {Shots:N0} shots in {File}", earlier, path);
            }

            string title = plan.Points.Count == 1 ? "Simulating" : $"Sweeping {plan.Points.Count} points";
            using var bar = run.Progress(title, total: 1);
            SweepRunner.Run(plan, results, rows => journal?.Append(rows), bar, run.Cancellation);
        }

        outputs.Write(run, results);
        if (run.Cancellation.IsCancellationRequested)
        {
            run.Log.Warning("Interrupted. {Advice}",
                path is null ? "With --out, a sweep can go on later." : "The same command goes on from here.");
            return 1;
        }

        return 0;
    }

    private static void WarnOfOneState(Invocation run, SweepPlan plan)
    {
        if (!plan.Keys.Contains(CodeKeys.Initial.Name)
            && plan.Points.Any(point => !point.Rig.Code.HasReadout && point.Rig.Model.Noise.Relaxation != default))
        {
            run.Log.Warning("Only qubits in 1 relax, so bit-flip-3 fares differently in its two logical states. To see both, "
                + "add --over code.initial=000,111.");
        }
    }

    private SweepPlan Plan(Invocation run)
    {
        if (run.Get(count) is not null && run.Get(events) is null)
        {
            throw new InputException("--count says what --events counts. Add --events N.");
        }

        bool limited = new[] { shots, events, time }.Any(limit => run.Get(limit) is not null);
        return SweepGrid.Plan(run.LoadUnchecked(), run.Get(over) ?? []) with
        {
            Shots = limited ? run.Get(shots, SharedOptions.Count) : DefaultShots,
            Events = run.Get(events, SharedOptions.Count),
            Counted = run.Get(count, Values.Choice<SweepEvent>()) ?? SweepEvent.FalseAlarms,
            Time = run.Get(time, Values.Time(0.01, 30 * 86400)) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Seed = run.Get(seed),
            Threads = run.Get(threads, SharedOptions.ThreadCount) ?? Environment.ProcessorCount,
            Shard = run.Get(shard) is { } part ? ParseShard(part) : Shard.Whole,
        };
    }

    private static Shard ParseShard(string text) => Shard.Parse(text) ?? throw new InputException(
        $"--shard {text}: write I/N with I from 1 to N, such as 3/8. N can be up to {Shard.MostShards}.");
}
