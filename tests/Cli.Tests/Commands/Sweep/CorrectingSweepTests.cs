namespace SyndromeMonitor.Cli.Tests.Commands.Sweep;

public sealed class CorrectingSweepTests : SweepFolder
{
    private const string Three = "sweep --set code.name=bit-flip-3";
    private const string Noisy = $"{Three} --set noise.x_rate=20000/s --set input.sample_period=250ns";
    private static readonly string Version2 = Repository.PathOf("tests/Cli.Tests/Data/sweep-version-2.csv");

    [Theory]
    [InlineData("count")]
    [InlineData("active")]
    public void One_error_is_corrected_and_two_at_once_are_a_logical_error(string mode)
    {
        var rows = Rows(Table("sweep --over emulator.inject=[X1@9us],[X1@9us,X5@9us],[Z1@9us,Z5@9us] --over "
            + "detector.kind=correlator,bayes --set code.name=bacon-shor-9 --set measurement.efficiency=1 "
            + $"--set shot.storage=200us --set emulator.correction={mode} --set detector.false_alarm_rate=1/s --shots 4"));

        Assert.Equal([0, 1, 1, 0, 1, 1], rows.Select(row => row["logical_error"]));
        Assert.InRange(rows[3]["response_time"], 10e-6, rows[0]["response_time"]);
    }

    [Fact]
    public void A_filter_answers_in_the_time_that_it_takes_to_fall_to_its_threshold()
    {
        var row = Rows(Table($"{Three} --set detector.kind=correlator --set detector.integration=50us --set "
            + "emulator.inject=X3@50us --set shot.storage=200us --shots 200"))[0];

        Assert.Equal(50e-6 * Math.Log(2 / (1 - 0.5)), row["response_time"], 3e-6);
        Assert.Equal((0, 1), (row["false_correction_rate"], row["yield"]));
        Assert.Equal(1 / 200e-6, row["correction_rate"], 1e-6);
    }

    [Fact]
    public void The_rate_within_shots_is_the_decay_from_short_shots_to_long_ones()
    {
        var rows = Rows(Table($"{Noisy} --over shot.storage=20us,80us --shots 10000"));
        double decay = Math.Log((1 - (2 * rows[0]["logical_error"])) / (1 - (2 * rows[1]["logical_error"]))) / (2 * 60e-6);

        Assert.Equal(decay, rows[1]["logical_error_rate"], 0.1 * decay);
    }

    [Fact]
    public void Terminating_doubtful_shots_improves_only_the_decoded_ones()
    {
        var rows = Rows(Table($"{Noisy} --over shot.max_logical_error=0.05,1 --set shot.storage=30us --shots 4000"));

        Assert.InRange(rows[0]["yield"], 0.1, 0.7);
        Assert.InRange(rows[0]["decoded_error"], 0, 0.05);
        Assert.Equal(rows[0]["logical_error"], rows[1]["logical_error"], 0.025);
        Assert.Equal(1, rows[1]["logical_error_rate"] / rows[0]["logical_error_rate"], 0.25);
    }

    [Fact]
    public void Only_qubits_in_1_relax()
    {
        const string Relaxing = $"{Three} --set noise.t1=20us --set shot.storage=20us --shots 300";
        var rows = Rows(Table($"{Relaxing} --over code.initial=000,111"));

        Assert.True(rows[1]["correction_rate_low"] > 4 * rows[0]["correction_rate_high"]);
        Assert.Contains("--over code.initial=000,111", Run(Relaxing).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Threads_shards_and_resuming_give_the_same_counts()
    {
        const string Both = "sweep --over code.name=bit-flip-3,bacon-shor-9 --set noise.depolarising=20000/s --set "
            + "detector.kind=correlator --set detector.integration=2us --set shot.storage=12us --set emulator.correction=active";
        string small = Table($"{Both} --shots 60 --threads 1");
        Table($"{Both} --shots 25 --out a.csv");
        Assert.Equal(small, Table($"{Both} --shots 60 --threads 3 --out a.csv"));

        const string Many = $"{Noisy} --over shot.storage=20us --shots 2500";
        Table($"{Many} --shard 1/2 --out 1.csv");
        Table($"{Many} --shard 2/2 --out 2.csv");
        Table("merge 1.csv 2.csv --out all.csv");
        Assert.Equal(Table($"{Many} --threads 3"), Table("merge all.csv --report a.html"));
        Assert.Contains("<h2>False corrections</h2>", File.ReadAllText(Folder.PathOf("a.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_version_2_file_keeps_its_meaning_and_resumes()
    {
        File.Copy(Version2, Folder.PathOf("a.csv"));
        var row = Assert.Single(Rows(Table("merge a.csv")));

        Assert.Equal([0.99, 46 / 2000.0, 36 / 1980.0], [row["yield"], row["logical_error"], row["decoded_error"]]);
        Assert.Equal(160 / 0.2, row["false_correction_rate"], 1e-9);
        Assert.Equal(3.6e-6, row["response_time"], 1e-15);
        Assert.Equal(Math.Log((24000.0 - 80) / (24000 - 144)) / (2 * 7e-6), row["logical_error_rate"], 1e-6);
        const string More = $"{Three} --over noise.x_rate=3000/s --set shot.storage=100us --seed 2 --shots 5 --out a.csv";
        Assert.Equal(2005, Rows(Table(More))[0]["shots"]);
    }

    [Theory]
    [InlineData("--over code.name=bit-flip-3", "--over code.name=bacon-shor-4", "sweep of a correcting code")]
    [InlineData("--over code.name=bit-flip-3", "--over code.name=bit-flip-3 --set detector.kind=correlator", "other settings")]
    [InlineData("--over code.name=bit-flip-3", "--over code.name=bit-flip-3,bacon-shor-4", "a sweep of its own")]
    public void Sweeps_that_count_different_things_are_kept_apart(string first, string second, string expected)
    {
        Table($"sweep {first} --shots 1 --out a.csv");
        var result = Run($"sweep {second} --shots 1 --out a.csv");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }

    [Theory(Explicit = true)]
    [InlineData("bit-flip-3", "x_rate=2000/s", 4000)]
    [InlineData("bacon-shor-9", "depolarising=300/s --set measurement.efficiency=1", 2000)]
    public void No_other_integration_time_is_much_better_than_the_recommended_one(string code, string noise, int shots)
    {
        string rig = $"--set code.name={code} --set detector.kind=correlator --set noise.{noise}";
        double best = (double)Json($"design {rig}")["recommended"]!["integration"]!;
        var rows = Rows(Table(FormattableString.Invariant(
            $"sweep {rig} --over detector.integration={best}s,{0.7 * best}s,{1.4 * best}s --shots {shots}")));

        Assert.True(rows[1]["logical_error_rate"] < 1.15 * rows.Min(row => row["logical_error_rate"]));
    }
}
