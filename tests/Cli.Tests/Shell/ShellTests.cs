using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Tests.Shell;

public sealed class ShellTests
{
    [Fact]
    public void The_installed_program_gives_its_version()
    {
        using var child = Tool.Start("--version");
        var result = child.Finish();
        Assert.Equal((0, $"syndrome-monitor {typeof(Application).Assembly.GetName().Version!.ToString(3)}"),
            (result.ExitCode, result.Output.Trim()));
    }

    [Fact]
    public void Every_command_has_help_with_examples_that_parse()
    {
        Assert.All(CliCommand.All(), command =>
        {
            Assert.NotEmpty(command.Examples);
            Assert.All(command.Symbols, symbol => Assert.NotEmpty(symbol.Description ?? ""));
            var help = Tool.Run(command.Name, "--help");
            Assert.Equal(0, help.ExitCode);
            Assert.All(command.Examples, example =>
            {
                Assert.Contains(example.Arguments, help.Output, StringComparison.Ordinal);
                CommandLines.AssertValid(example.Arguments);
            });
        });
    }

    [Theory]
    [InlineData("no-such-command", "There is no command 'no-such-command'")]
    [InlineData("--frobnicate", "--frobnicate")]
    public void Bad_arguments_exit_2_with_nothing_on_standard_output(string line, string expected)
    {
        var result = Tool.Run(line.Split(' '));
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("HUP")]
    public void A_signal_stops_a_command_in_order_even_if_a_script_started_it_with_SIGINT_ignored(string signal)
    {
        using var folder = new TempFolder();
        string counts = folder.PathOf("a.csv");
        string[] sweep = [typeof(Application).Assembly.Location, "sweep", "--time", "2min", "--threads", "1", "--out", counts];
        string[] signals = ["--default-signal=HUP", "--ignore-signal=INT"];
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs GNU env.");
        using var child = new ChildProcess("env", [.. signals, Tool.Host, .. sweep]);
        Assert.True(SpinWait.SpinUntil(() => File.Exists(counts), TimeSpan.FromMinutes(2)));
        child.Signal(signal);
        Assert.Contains("goes on from here", child.Finish().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_output_may_not_be_an_input_under_another_name()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("in.npy"), "");
        Directory.CreateSymbolicLink(folder.PathOf("link"), folder.Root);
        Assert.Throws<InputException>(() => OutputPath.Check(folder.PathOf("link/./in.npy"), [folder.PathOf("in.npy")]));
        Assert.Throws<InputException>(() => OutputPath.Check(folder.PathOf("missing/out.npy"), []));
        OutputPath.Check(folder.PathOf("link/out.npy"), [folder.PathOf("in.npy")]);
    }

    [Theory]
    [InlineData("init")]
    [InlineData("design", "--out")]
    [InlineData("calibrate", "shots.npy", "--out")]
    public void No_command_replaces_a_configuration_unasked(params string[] arguments)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("rig.toml");
        File.WriteAllText(path, "# edited");
        var result = Tool.Run([.. arguments, path]);
        Assert.Equal((2, "# edited"), (result.ExitCode, File.ReadAllText(path)));
        Assert.Contains("add --overwrite", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("design", "--out")]
    [InlineData("design", "--log-file")]
    [InlineData("replay", "shots.npy", "--report")]
    [InlineData("run", "--record")]
    [InlineData("sweep", "--out")]
    public void A_dash_never_becomes_the_name_of_a_file(params string[] arguments)
    {
        var result = Tool.Run([.. arguments, "-"]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("standard output", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_log_goes_to_standard_error_and_as_JSON_to_a_file_that_must_be_a_log()
    {
        using var folder = new TempFolder();
        using MemoryStream output = new();
        using MemoryStream error = new();
        var terminal = new Terminal(output, error);
        for (int run = 0; run < 2; run++)
        {
            using var log = Logging.Create(terminal, quiet: true, verbose: false, folder.PathOf("log.jsonl"));
            log.Information("Shot {Shot}", 7);
            log.Warning("Read {File}", "[red]\u001b.npy");
        }

        Assert.Equal(0, output.Length);
        Assert.Matches(@"^(\S+ WRN Read \[red\]\\u001b\.npy\n){2}$", System.Text.Encoding.UTF8.GetString(error.ToArray()));
        Assert.Equal(
            2, File.ReadLines(folder.PathOf("log.jsonl")).Count(line => line.Contains("\"Shot\":7", StringComparison.Ordinal)));
        File.WriteAllText(folder.PathOf("rig.toml"), "[input]");
        Assert.Throws<InputException>(() => Logging.Create(terminal, quiet: false, verbose: false, folder.PathOf("rig.toml")));
    }
}
