using SyndromeMonitor.Experiments.Sweeps;

namespace SyndromeMonitor.Cli.Tests.Commands.Sweep;

public sealed class SweepTests : SweepFolder
{
    // Short shots with many alarms, in batches of 1000.
    private const string Quick = "sweep --over detector.integration=5us,8us --set shot.storage=10us --set shot.readout=5us --set "
        + "noise.depolarising=[5kHz,4kHz,5kHz,6kHz]";
    private static readonly string Version1 = Repository.PathOf("tests/Cli.Tests/Data/sweep-version-1.csv");

    [Theory]
    [InlineData("")]
    [InlineData(" --set input.gain=[900,-800,700,1000] --set input.channels=[Z13,X12,Z24,X34] --set emulator.dtype=i16")]
    public void False_alarms_and_delays_agree_with_an_independent_Monte_Carlo(string digitizer)
    {
        // From a separate simulation at efficiency 1 and Tc = 10 tau_m: 4.73e-3 false alarms per tau_m, and delays of 7.2 and
        // 5.0 tau_m.
        var rows = Rows(Table("sweep --over emulator.inject=X1@400us,Y2@400us --set measurement.efficiency=1 --set "
            + "detector.integration=10us --shots 6000" + digitizer));
        Assert.All(rows, row => Assert.Equal(4730, row["false_alarm_rate"], 473.0));
        Assert.Equal(7.2e-6, rows[0]["response_time"], 0.72e-6);
        Assert.Equal(5.0e-6, rows[1]["response_time"], 0.5e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --set emulator.engine=full")]
    public void Two_errors_that_cancel_at_once_are_a_logical_error_and_one_error_costs_the_yield(string engine)
    {
        var rows = Rows(Table("sweep --over emulator.inject=[],[X1@9us,X3@9us],[X1@9us,X2@9us],[X1@9us] --set shot.storage=100us "
            + "--set detector.integration=60us --shots 100" + engine));
        Assert.Equal([1, 1, 1, 0], rows.Select(row => row["yield"]));
        Assert.Equal([0, 1e4, 0, double.NaN], rows.Select(row => Math.Round(row["logical_error_rate"])));
    }

    [Fact]
    public void A_first_alarm_counts_the_same_under_every_policy()
    {
        var rows = Rows(Table("sweep --over shot.on_syndrome=terminate,decode,track --set shot.storage=40us --set "
            + "detector.integration=6us --shots 2000"));
        Assert.All(rows,
            row => Assert.Equal(rows[0]["false_alarm_rate"], row["false_alarm_rate"], 0.15 * rows[0]["false_alarm_rate"]));
    }

    [Fact]
    public void The_Bayesian_detector_answers_sooner_and_its_late_error_limit_is_no_false_alarm()
    {
        var rows = Rows(Table(
            "sweep --over detector.kind=correlator,bayes --set emulator.inject=Y1@60us --set shot.storage=150us --shots 200"));
        Assert.True(rows[1]["response_time_high"] < rows[0]["response_time_low"]);
        var strict = Rows(
            Table("sweep --set detector.kind=bayes --set shot.max_late_error=1e-9 --set shot.storage=10us --shots 200"))[0];
        Assert.Equal((0, 0), (strict["yield"], strict["false_alarm_rate"]));
    }

    [Fact]
    public void A_seed_gives_one_result_on_any_number_of_threads_and_stops_at_its_events()
    {
        string one = Table($"{Quick} --events 400 --count alarms --threads 1 --out a.csv");
        Assert.Equal(one, Table($"{Quick} --events 400 --count alarms --threads 5"));
        Assert.NotEqual(one, Table($"{Quick} --events 400 --count alarms --seed 2"));
        Assert.All(SweepFile.Read(Folder.PathOf("a.csv"), out _).Totals,
            row => Assert.InRange(row.Counts[Counter.Alarms], 400, 1400));
    }

    [Fact]
    public void Merged_shards_equal_the_whole_even_if_one_is_given_twice()
    {
        for (int shard = 1; shard <= 3; shard++)
        {
            Table($"{Quick} --shots 4500 --shard {shard}/3 --out {shard}.csv");
        }

        string whole = Table($"{Quick} --shots 4500");
        Assert.Equal(whole, Table("merge 3.csv 1.csv 2.csv 1.csv --out all.csv"));
        Assert.Equal(whole, Table("merge all.csv"));
        Assert.Contains("shard 2 of 3", Run("merge 1.csv 3.csv").Error, StringComparison.Ordinal);
        Table($"{Quick} --shots 10 --out whole.csv");
        Assert.Contains("count twice", Run("merge 1.csv whole.csv").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_cut_anywhere_resumes_to_the_same_result()
    {
        Table($"{Quick} --shots 30 --out a.csv");
        string whole = Table($"{Quick} --shots 50 --out a.csv");
        string text = File.ReadAllText(Folder.PathOf("a.csv"));
        Assert.Equal(Table($"{Quick} --shots 50"), whole);
        foreach (int length in Enumerable.Range(0, text.Length).Where(length => length % 67 == 0 || length > text.Length - 4))
        {
            File.WriteAllText(Folder.PathOf("cut.csv"), text[..length]);
            Assert.Equal(whole, Table($"{Quick} --shots 50 --out cut.csv"));
            Assert.Equal(whole, Table("merge cut.csv"));
        }
    }

    [Fact]
    public void A_running_sweep_keeps_its_file_to_itself_and_a_killed_one_goes_on()
    {
        using (Tool.Start(Words($"{Quick} --time 2min --threads 1 --out a.csv")))
        {
            Assert.True(SpinWait.SpinUntil(() => Run("merge a.csv").ExitCode == 0, TimeSpan.FromMinutes(2)));
            Assert.Contains("Another sweep", Run($"{Quick} --shots 1 --out a.csv").Error, StringComparison.Ordinal);
        }

        Assert.True(SpinWait.SpinUntil(() => Run($"{Quick} --shots 1 --out a.csv").ExitCode == 0, TimeSpan.FromMinutes(2)));
        double shots = Rows(Table("merge a.csv")).Max(row => row["shots"]) + 500;
        Assert.Equal(Table($"{Quick} --shots {shots}"), Table($"{Quick} --shots {shots} --out a.csv"));
    }

    [Fact]
    public void A_time_limit_is_a_result_and_an_interruption_is_not()
    {
        Assert.Equal(0, Run($"{Quick} --time 50ms").ExitCode);
        var interrupted = Tool.RunUntil(Words($"{Quick} --time 1h --out a.csv"), new CancellationToken(canceled: true));
        Assert.Equal(1, interrupted.ExitCode);
        Assert.Contains("goes on from here", interrupted.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Ranges_are_expanded_and_the_report_plots_each_curve()
    {
        var rows = Rows(Table("sweep --over noise.x_rate=1kHz..100/ms:3:log --over shot.storage=10us..20us:2,40us --shots 5 "
            + "--report a.html"));
        Assert.Equal([1e3, 1e4, 1e5, 1e3], rows.Take(4).Select(row => row["noise.x_rate"]));
        Assert.Equal([10e-6, 20e-6, 40e-6], rows.Select(row => row["shot.storage"]).Distinct());
        Assert.Contains(">shot.storage = 40us</text>", File.ReadAllText(Folder.PathOf("a.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", ",", "\n")]
    [InlineData("utf-16", "\t", "\r\n")]
    public void A_version_1_file_keeps_its_meaning(string encoding, string separator, string lineEnd)
    {
        string text = File.ReadAllText(Version1).Replace(",", separator, StringComparison.Ordinal)
            .ReplaceLineEndings(lineEnd).TrimEnd();
        File.WriteAllText(Folder.PathOf("a.csv"), text, System.Text.Encoding.GetEncoding(encoding));
        var row = Assert.Single(Rows(Table("merge a.csv")));
        Assert.Equal([20e-6, 3000, 0.8], [row["detector.integration"], row["shots"], row["yield"]]);
        Assert.Equal(150 / 0.25, row["false_alarm_rate"], 1e-9);
        Assert.Equal(14e-6, row["response_time"], 1e-15);
        Assert.Equal(3 / 2340.0 / 100e-6, row["logical_error_rate"], 1e-9);
    }

    [Fact]
    public void A_version_1_file_resumes_in_its_own_format()
    {
        File.Copy(Version1, Folder.PathOf("a.csv"));
        var row = Assert.Single(Rows(Table("sweep --over detector.integration=20us --set noise.depolarising=400/s --set "
            + "shot.storage=100us --seed 2 --shots 20 --out a.csv")));
        string text = File.ReadAllText(Folder.PathOf("a.csv"));

        Assert.Equal(3020, row["shots"]);
        Assert.StartsWith(File.ReadAllText(Version1), text, StringComparison.Ordinal);
        Assert.EndsWith(",noise.depolarising=400/s; shot.storage=100us,1\n", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sweep --over detector.thta=1,2", "nearest is detector.theta")]
    [InlineData("sweep --over detector.theta=1,7", "detector.theta = 7")]
    [InlineData("sweep --over detector.integration=10..20us:3", "unit on both ends")]
    [InlineData("sweep --over detector.theta=0.5..1.5:999999999", "2000 points")]
    [InlineData("sweep --over link.engine=netmq", "change nothing")]
    [InlineData("sweep --over detector.false_alarm_rate=1/s --set detector.integration=9us", "overrides")]
    [InlineData("sweep --set emulator.faults=nan", "without faults")]
    [InlineData("sweep --out -", "cannot go to standard output")]
    [InlineData("sweep --shard 0/4", "from 1 to N")]
    [InlineData("sweep --time 10", "needs a unit")]
    [InlineData("sweep --shot 10", "Did you mean --shots?")]
    [InlineData("sweep --out kept.csv", "sweep over detector.integration")]
    [InlineData("sweep --over detector.integration=20us --out kept.csv", "shot.storage=100us")]
    [InlineData("sweep --out other.csv", "not the file of a sweep")]
    [InlineData("merge kept.csv --table kept.csv", "would overwrite")]
    [InlineData("merge newer.csv", "line 2: Its version is '2'")]
    [InlineData("merge rounded.csv", "line 2: watched_ticks is '9.0E+05'")]
    public void A_mistake_exits_2_and_leaves_the_files_alone(string line, string expected)
    {
        string kept = File.ReadAllText(Version1);
        var files = new Dictionary<string, string>
        {
            ["kept.csv"] = kept,
            ["other.csv"] = "a,b\n1,2",
            ["newer.csv"] = kept.Replace(",1\n", ",2\n", StringComparison.Ordinal),
            ["rounded.csv"] = kept.Replace(",900000,", ",9.0E+05,", StringComparison.Ordinal),
        };
        files.ToList().ForEach(file => File.WriteAllText(Folder.PathOf(file.Key), file.Value));
        var result = Run(line);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
        Assert.Equal(files, Directory.GetFiles(Folder.Root).ToDictionary(path => Path.GetFileName(path), File.ReadAllText));
    }
}
