using System.CommandLine;
using System.Globalization;
using Spectre.Console;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Experiments;
using SyndromeMonitor.Experiments.Latency;
using SyndromeMonitor.Storage;

namespace SyndromeMonitor.Cli.Commands.Latency;

internal sealed class LatencyCommand()
    : CliCommand("latency", "Measures the time from a qubit error to its command at the rig, on this computer.")
{
    private readonly Option<bool> attach = new("--attach")
    {
        Description = "Uses the monitor that is already running with this configuration, in place of starting one.",
    };

    private readonly Option<string?> duration = new("--duration")
    {
        Description = "How long to time a steady stream of errors. By default 10s; the whole test takes about six times that.",
        HelpName = "TIME",
    };

    private readonly Option<string?> stretch = new("--stretch")
    {
        Description = $"The error-free time before each of {LatencyPlan.QuietStretches} rare errors, which are timed apart. "
            + "By default a twentieth of --duration.",
        HelpName = "TIME",
    };

    private readonly Option<string> blocks = new("--blocks")
    {
        Description = "The block sizes, in ticks, at which to find the highest sample rate; or none.",
        HelpName = "N,N,...",
        DefaultValueFactory = _ => "64,256,1024,4096",
    };

    private readonly Option<string[]> budget = new("--budget")
    {
        Description = "Exits with 1 if this limit is missed: p99=100us for block to command, total:max=1ms for error to "
            + "command, quiet:max=200us for block to command after --stretch. May be repeated.",
        HelpName = "[PART:]pNN=TIME",
    };

    private readonly Option<string?> json = new("--json")
    {
        Description = "Writes the result as JSON. Without a file, or with -, to standard output.",
        HelpName = "FILE",
        Arity = ArgumentArity.ZeroOrOne,
        CustomParser = given => given.Tokens is [var file] ? file.Value : OutputPath.StandardOutput,
    };

    private readonly Option<string?> report =
        new("--report") { Description = "Writes an HTML report with plots.", HelpName = "FILE.html" };

    public override IEnumerable<Symbol> Symbols => [attach, duration, stretch, blocks, budget, json, report];

    public override IEnumerable<Example> Examples =>
    [
        new("See what this computer can do", "latency --report latency.html"),
        new("The same through shared memory", "latency --set link.ring=/dev/shm/syndrome --set link.wait=spin"),
        new("Hold a running monitor to a budget", "latency --attach --blocks none --budget p99=100us --json latency.json"),
    ];

    public override int Run(Invocation run)
    {
        var config = ForTiming(run.LoadConfig(), run.Get(attach));
        LatencyBudget[] budgets = [.. (run.Get(budget) ?? []).Select(ParseBudget)];
        run.CheckOutputs([OutputPath.FileOf(run.Get(json)), run.Get(report)]);
        var result = LatencyRun.Measure(run, Plan(run, config), toStart: run.Get(attach) ? null : config);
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
            WholeFile.WriteText(path, LatencyJson.Write(result, budgets) + "\n");
        }

        if (run.Get(report) is { } page)
        {
            LatencyReport.Create(result, budgets, config.ToToml()).Save(page);
        }

        return budgets.All(limit => limit.IsMet(result)) ? 0 : 1;
    }

    // The test times the answer to an error in time-stamped blocks. Its own monitor is set up so; an attached one must be.
    private static Config ForTiming(Config config, bool attached)
    {
        if (!attached)
        {
            return config.Without(ShotKeys.OnSyndrome).Without(ShotKeys.Storage).Without(LinkKeys.Framing);
        }

        if (config.Get(ShotKeys.OnSyndrome) != SyndromePolicy.Terminate)
        {
            throw config.Refuse(
                ShotKeys.OnSyndrome, "the test times terminate commands, so the monitor must run with \"terminate\"");
        }

        if (config.Link().Framing != LinkFraming.Blocks)
        {
            throw config.Refuse(LinkKeys.Framing, "only blocks carry a time stamp, so the monitor must run with \"blocks\"");
        }

        return config;
    }

    // [PART:]pNN=TIME or [PART:]max=TIME. A bare TIME limits p99.
    private static LatencyBudget ParseBudget(string text)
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

    private LatencyPlan Plan(Invocation run, Config config)
    {
        double seconds = run.Get(duration, Values.Time(0.01, 3600)) ?? 10;
        string[] sizes = run.Get(blocks) == "none" ? [] : run.Get(blocks)!.Split(',');
        return new LatencyPlan(config.Rig(seed: 1), config.Monitor(), config.Link())
        {
            Duration = seconds,
            Stretch = run.Get(stretch, Values.Time(1e-4, 3600)) ?? seconds / 20,
            Blocks = [.. sizes.Select(size => Values.Integer(1, 200_000).Parse(blocks.Name, size)).Distinct().Order()],
        };
    }
}
