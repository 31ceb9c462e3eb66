using System.CommandLine;
using System.Globalization;
using Spectre.Console;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Latency;

namespace SyndromeMonitor.Cli.Commands.Latency;

internal sealed class LatencyCommand() : CliCommand("latency", "Times the whole loop, from an error to its command.")
{
    private const int StartSeconds = 120;
    private const int AttachSeconds = 10;
    private const int StepsAtConfiguredRate = 2;

    private readonly Option<bool> attach = new("--attach")
    {
        Description = "Uses the monitor that is already running with this configuration, in place of starting one.",
    };

    private readonly Option<string?> duration = new("--duration")
    {
        Description = "The length of the steady trial; by default 10s. The whole test takes about six times as long.",
        HelpName = "TIME",
    };

    private readonly Option<string?> stretch = new("--stretch")
    {
        Description =
            $"The length of each of the {LatencyPlan.QuietStretches} quiet stretches; by default a twentieth of --duration.",
        HelpName = "TIME",
    };

    private readonly Option<string> blocks = new("--blocks")
    {
        Description = "The block sizes to sweep, in ticks, or none.",
        HelpName = "N,N,...",
        DefaultValueFactory = _ => "64,256,1024,4096",
    };

    private readonly Option<string[]> budget = new("--budget")
    {
        Description = "Exits with 1 unless this holds: p99=100us limits the link, total:max=1ms the whole loop, "
            + "and quiet:max=200us the rare command.",
        HelpName = "[PART:]pNN=TIME",
    };

    private readonly Option<string?> json = new("--json")
    {
        Description = "Writes the result as JSON. Without a file, or with -, it alone goes to standard output.",
        HelpName = "FILE",
        Arity = ArgumentArity.ZeroOrOne,
        CustomParser = given => given.Tokens is [var file] ? file.Value : OutputPath.StandardOutput,
    };

    private readonly Option<string?> report = new("--report") { Description = "Writes a page with plots.", HelpName = "FILE.html" };

    public override IEnumerable<Symbol> Symbols => [attach, duration, stretch, blocks, budget, json, report];

    public override IEnumerable<Example> Examples =>
    [
        new("See what this computer can do", "latency --report latency.html"),
        new("The same through shared memory", "latency --set link.ring=/dev/shm/syndrome --set link.wait=spin"),
        new("Hold a running monitor to a budget", "latency --attach --blocks none --budget p99=100us --json latency.json"),
    ];

    public override int Run(Invocation run)
    {
        var config = Suited(run.LoadConfig(), run.Get(attach));
        LatencyBudget[] budgets = [.. (run.Get(budget) ?? []).Select(ReadBudget)];
        run.CheckOutputs([OutputPath.FileOf(run.Get(json)), run.Get(report)]);
        var result = Measure(run, config);
        foreach (string warning in result.Warnings())
        {
            run.Log.Warning("{Warning:l}", warning);
        }

        Print(run.Get(json) == OutputPath.StandardOutput ? run.Terminal.ErrorConsole : run.Console, result, budgets);
        if (run.Get(json) == OutputPath.StandardOutput)
        {
            run.Out.WriteLine(LatencyJson.Write(result, budgets));
        }
        else if (run.Get(json) is { } path)
        {
            File.WriteAllText(path, LatencyJson.Write(result, budgets) + "\n");
        }

        if (run.Get(report) is { } page)
        {
            LatencyReport.Make(result, budgets, config.ToToml()).Save(page);
        }

        return budgets.All(limit => limit.IsMet(result)) ? 0 : 1;
    }

    // The test sends marked blocks and times terminate commands. A monitor that it starts is simply set so.
    private static Config Suited(Config config, bool attached)
    {
        if (!attached)
        {
            return config.Without(ShotKeys.OnSyndrome).Without(ShotKeys.Storage).Without(LinkKeys.Framing);
        }

        return config.Get(ShotKeys.OnSyndrome) != SyndromePolicy.Terminate
            ? throw config.Refuse(
                ShotKeys.OnSyndrome, "the test times terminate commands, so the monitor must run with \"terminate\"")
            : config.Link().Framing != LinkFraming.Blocks
            ? throw config.Refuse(LinkKeys.Framing, "only blocks carry a time stamp, so the monitor must run with \"blocks\"")
            : config;
    }

    private static LatencyBudget ReadBudget(string text)
    {
        string[] sides = text.Split('=', 2);
        string[] names = sides.Length == 2 ? sides[0].Split(':', 2) : ["p99"];
        string digits = names[^1] switch { "max" => "100", ['p', .. var rest] => rest, _ => "" };
        if (!double.TryParse(digits, CultureInfo.InvariantCulture, out double percent) || percent is not (> 0 and <= 100))
        {
            throw new InputException($"--budget {text}: write a percentile and a time, such as p99.9=200us or total:max=1ms.");
        }

        var part = names.Length == 2 ? Values.Choice<BudgetedTime>().Parse("--budget", names[0]) : BudgetedTime.Link;
        return new LatencyBudget(part, percent, Values.Time(1e-9, 3600).Parse("--budget", sides[^1]));
    }

    private static void Print(IAnsiConsole console, LatencyResult result, LatencyBudget[] budgets)
    {
        console.Write(ConsoleTable.Facts(LatencyTables.Facts(result)));
        foreach (var table in LatencyTables.Tables(result, budgets))
        {
            console.Write(new Text($"\n{table.Title}\n", new Style(decoration: Decoration.Bold)));
            console.Write(ConsoleTable.Of(table));
        }
    }

    private LatencyResult Measure(Invocation run, Config config)
    {
        double seconds = run.Get(duration, Values.Time(0.01, 3600)) ?? 10;
        string[] sizes = run.Get(blocks) == "none" ? [] : run.Get(blocks)!.Split(',');
        var plan = new LatencyPlan(config.Rig(seed: 1), config.Monitor(), config.Link())
        {
            Duration = seconds,
            Stretch = run.Get(stretch, Values.Time(1e-4, 3600)) ?? seconds / 20,
            Blocks = [.. sizes.Select(size => Values.Integer(1, 200_000).Parse(blocks.Name, size)).Distinct().Order()],
        };

        // Impossible settings are refused here, by name, before a monitor is started with them.
        UserSettings.Apply(() => new ShotBank(plan.Rig, plan.Monitor, bytes: 1, looped: false, run.Cancellation));
        using var bar = run.Progress("Measuring", LatencyTest.Steps(plan));
        int steps = 0;
        LatencyTest test;
        LatencyResult result;
        using (var monitor = run.Get(attach) ? null : new MonitorProcess(config, run.Log))
        {
            plan = plan with { Link = monitor?.Config.Link() ?? plan.Link };
            using var rig = new LatencyRig(plan.Link, plan.Monitor.Input.Columns, run.Cancellation);
            AwaitHeartbeat(rig, monitor, plan.Link, run.Cancellation);
            var control = plan.Link.Control is null ? null : new ControlClient(plan.Link, TimeSpan.FromSeconds(30));
            test = new LatencyTest(plan, Begin, run.Cancellation);
            result = test.Run(rig, control is null ? null : control.Status);

            void Begin(string title)
            {
                monitor?.IsUnderOverload = steps >= StepsAtConfiguredRate;
                bar.Title = title;
                bar.Report(steps++);
            }
        }

        test.AddFloors();
        return result;
    }

    private static void AwaitHeartbeat(LatencyRig rig, MonitorProcess? monitor, LinkSettings link, CancellationToken cancellation)
    {
        for (int waited = 1; !rig.WaitForMonitor(1); waited++)
        {
            cancellation.ThrowIfCancellationRequested();
            monitor?.ThrowIfEnded();
            if (waited == (monitor is null ? AttachSeconds : StartSeconds))
            {
                throw new TimeoutException($"No heartbeat came from {link.CommandsAddress} in {waited} s. "
                    + "Is `run` running with this configuration, and with no other rig connected?");
            }
        }
    }
}
