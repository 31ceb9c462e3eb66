using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Tests.Commands;

public sealed class InitTests
{
    [Fact]
    public void It_writes_every_key_with_the_given_values_and_replaces_a_file_only_if_asked()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("rig.toml");
        Assert.Equal(0, Tool.Run("init", path, "--set", "input.sample_period=32ns").ExitCode);
        Assert.All(Schema.Keys, key => Assert.Matches($"\n(# )?{key.ShortName} = ", File.ReadAllText(path)));
        Assert.Equal(2, Tool.Run("init", path).ExitCode);
        Assert.Equal(32e-9, Config.Defaults.WithFile(path).Get(InputKeys.SamplePeriod));
        Assert.Equal(0, Tool.Run("init", path, "--overwrite").ExitCode);
        Assert.Equal(100e-9, Config.Defaults.WithFile(path).Get(InputKeys.SamplePeriod));
    }

    [Fact]
    public void Every_profile_is_inside_the_tool()
    {
        string listed = Tool.Run("init", "--list").Output;
        Assert.All(Directory.GetFiles(Repository.PathOf("config"), "*.toml"), path =>
        {
            string name = Path.GetFileNameWithoutExtension(path);
            Assert.Contains(name, listed, StringComparison.Ordinal);
            Assert.Equal(File.ReadAllText(path), Tool.Run("init", "-", "--profile", name).Output);
        });
        Assert.Contains("Did you mean paper?", Tool.Run("init", "--profile", "papre").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_setting_applies_on_top_of_a_profile()
    {
        var config = Config.Defaults.WithToml(
            Tool.Run("init", "-", "--profile", "paper", "--set", "detector.theta=1.43").Output, "output");
        Assert.Equal((1.43, 1.0), (config.Get(DetectorKeys.Theta), config.Measurement().Efficiency.X12));
    }

    [Theory]
    [InlineData("bacon-shor-4", "bit-flip-3")]
    [InlineData("bacon-shor-4", "bacon-shor-9")]
    [InlineData("bacon-shor-9", "bacon-shor-4")]
    public void Changing_the_code_in_a_written_file_gives_that_codes_defaults(string written, string wanted)
    {
        string edited = Tool.Run("init", "-", "--set", $"code.name={written}").Output
            .Replace($"name = \"{written}\"", $"name = \"{wanted}\"", StringComparison.Ordinal);
        Assert.Equal(
            Config.Defaults.WithAssignment($"code.name={wanted}").ToToml(),
            Config.Defaults.WithToml(edited, "edited").Checked().ToToml());
    }
}
