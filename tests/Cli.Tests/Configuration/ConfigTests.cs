using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Tests.Configuration;

public sealed class ConfigTests
{
    private static readonly string Version1 = Repository.PathOf("tests/Cli.Tests/Data/version-1.toml");

    [Fact]
    public void A_version_1_file_keeps_its_meaning_with_lists_in_the_streams_order()
    {
        var settings = Config.Defaults.WithFile(Version1).Checked().Monitor();
        Assert.Equal([Channel.Z13, Channel.X12, Channel.Z24, Channel.X34], settings.Input.Channels);
        Assert.Equal((32e-9, 2), (settings.Input.SamplePeriod, settings.Input.Decimate));
        Assert.Equal(new PerChannel(20, 40, 10, 30), settings.Input.Offset);
        Assert.Equal(new PerChannel(-2.5, 4.5, 1.5, 3.5), settings.Input.Gain);
        var tauM = new PerChannel(0.9e-6, 1.1e-6, 0.8e-6, 1e-6);
        Assert.Equal(new MeasurementSettings { TauM = tauM, Efficiency = 0.45 }, settings.Measurement);
        var detector = settings.Detector;
        Assert.Equal((CorrelatorKernel.Rectangular, CorrelatorForm.Product), (detector.Kernel, detector.Form));
        Assert.Equal(1.2, detector.Theta);
        Assert.Equal([5, 60e-6, 247e-9], [detector.FalseAlarmRate, detector.Integration, detector.TauC]);
        Assert.Equal([new PerPair(0.6, 0.65), new PerPair(2.5e-6, 2.5e-6)], [detector.Mean, detector.NoisePower]);
        Assert.Equal(new ShotSettings { Storage = 180e-6, Readout = 20e-6, OnSyndrome = SyndromePolicy.Track }, settings.Shot);
        var health = settings.Health;
        Assert.False(health.Enabled);
        Assert.Equal([25, 0.2, 3, 0.05, 7, 0],
            [health.MaxSample, health.MinNoise, health.MaxNoise, health.MaxClipped, health.MaxOffset, health.MaxCorrelation]);
    }

    [Theory]
    [InlineData("[detector]\n\nthetta = 1", "line 3", "detector.thetta", "detector.theta")]
    [InlineData("[detecter]\ntheta = 1", "line 2", "detecter.theta", "detector.theta")]
    [InlineData("[input]\ntau_m = '1us'", "line 2", "input.tau_m", "measurement.tau_m")]
    [InlineData("[shot]\nstorage = 180", "line 2", "shot.storage", "\"180us\"")]
    [InlineData("input.sample_period = 1e-7", "line 1", "input.sample_period", "\"1e-7s\"")]
    [InlineData("[shot]\nstorage = 180us", "line 2", "storage", "\"180us\"")]
    [InlineData("[shot]\nstorage = '180 usec'", "line 2", "shot.storage", "nearest is us")]
    [InlineData("[shot]\nstorage = '1,5us'", "line 2", "shot.storage", "decimal point")]
    [InlineData("[shot]\nstorage = '1Ms'", "line 2", "shot.storage", "'Ms' is no unit")]
    [InlineData("[shot]\nstorage = '1e999s'", "line 2", "shot.storage", "to 1e6s")]
    [InlineData("[shot]\nstorage = '10ns'", "line 2", "shot.storage", "at least one tick")]
    [InlineData("[detector]\nkernel = 'exponental'", "line 2", "detector.kernel", "nearest is \"exponential\"")]
    [InlineData("[detector]\ntheta = nan", "line 2", "detector.theta", "finite")]
    [InlineData("[detector]\ntheta = 1\ntheta = 1.2", "line 3", "theta", "already")]
    [InlineData("[measurement]\nefficiency = 50", "line 2", "measurement.efficiency", "to 1")]
    [InlineData("[measurement]\nefficiency = 0,5", "line 2", "efficiency", "decimal point")]
    [InlineData("[input]\ngain = [1, 2, 3]", "line 2", "input.gain", "has 3 values")]
    [InlineData("[input]\ngain = [1, 0, 1, 1]", "line 2", "input.gain", "either sign")]
    [InlineData("[input]\nchannels = ['X12', 'X12', 'Z13', 'Z24']", "line 2", "input.channels", "each once")]
    [InlineData("[input]\ndecimate = 2.5", "line 2", "input.decimate", "whole number")]
    [InlineData("[input]\ndecimate = 50", "line 2", "input.decimate", "measurement.tau_m")]
    [InlineData("[health]\nenabled = False", "line 2", "enabled", "enabled = false")]
    [InlineData("[[input]]\ngain = 2", "line 1", "[input]", "single brackets")]
    [InlineData("version = 2\nnew_key = 1", "line 1", "version = 2", "version 1")]
    public void A_mistake_is_refused_with_its_line_its_key_and_what_would_do(string toml, string line, string key, string remedy)
    {
        string message = Assert.Throws<InputException>(() => Config.Defaults.WithToml(toml, "rig.toml").Checked()).Message;
        Assert.All(["rig.toml, " + line, key, remedy], part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("shot.storage=1.5 µs", "\"1.5us\"")]
    [InlineData("shot.storage = \"2min\"", "\"120s\"")]
    [InlineData("detector.false_alarm_rate=2e-5/us", "\"20/s\"")]
    [InlineData("detector.false_alarm_rate=1.5kHz", "\"1500/s\"")]
    [InlineData("detector.kernel=Rectangular", "\"rectangular\"")]
    [InlineData("input.channels=[z13,Z24,X12,X34]", "[\"Z13\", \"Z24\", \"X12\", \"X34\"]")]
    [InlineData("input.offset=0x8000", "32768")]
    [InlineData("measurement.efficiency=.4", "0.4")]
    [InlineData("emulator.faults=[nan,lost]", "[\"nan\", \"lost\"]")]
    [InlineData("shot.storage=default", null)]
    public void An_assignment_takes_a_TOML_value_or_bare_words_and_wins_over_the_file(string assignment, string? expected) =>
        Assert.Equal(expected,
            Config.Defaults.WithFile(Version1).WithAssignment(assignment).TextOf(Schema.Find(assignment.Split('=')[0].Trim())!));

    [Fact]
    public void Any_time_or_rate_is_written_so_that_it_reads_back_exactly()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            // From one digit to all that a double has.
            double digits = Math.Round(1 + (9 * random.NextDouble()), random.Next(16));
            double value = digits * Math.Pow(10, random.Next(-16, 17));
            Assert.All([Units.Time, Units.Rate, Units.Frequency], units => Assert.Equal(value, units.Parse(units.Format(value))));
        }
    }

    [Fact]
    public void Both_written_forms_read_back_to_the_same_configuration()
    {
        var config = Config.Defaults.WithFile(Version1).With(InputKeys.Gain, [-3, 1 / 3.0, 4e15 / 7, 2e-7]);
        string commented = config.ToCommentedToml("From a\r\nb\0.npy", new Dictionary<Key, string> { [InputKeys.Gain] = "± 2%" });
        Assert.Contains("# ± 2%\ngain = [-3, 0.3333333333333333, ", commented, StringComparison.Ordinal);
        Assert.All([commented, config.ToToml()],
            text => Assert.Equal(config.ToToml(), Config.Defaults.WithToml(text, "copy").ToToml()));
    }

    [Fact]
    public void Every_key_has_its_own_name_a_section_a_description_and_a_valid_example()
    {
        Assert.Distinct(Schema.Keys.Select(key => key.Name));
        Assert.All(Schema.Keys, key =>
        {
            Assert.Contains(Schema.SectionOf(key), Schema.Sections);
            Assert.EndsWith(".", key.Description, StringComparison.Ordinal);
            Assert.Equal(key.ExampleText, Config.Defaults.WithToml($"{key.Name} = {key.ExampleText}", "example").TextOf(key));
        });
    }

    [Fact]
    public void Damaged_text_gives_a_configuration_or_a_clean_refusal()
    {
        string original = File.ReadAllText(Version1);
        const string Letters = "[]{}\"'=.,#\n\\ 0e-_x:";
        var random = new Random(1);
        for (int trial = 0; trial < 1500; trial++)
        {
            char[] text = original.ToCharArray();
            for (int change = 0; change <= trial % 3; change++)
            {
                text[random.Next(text.Length)] = Letters[random.Next(Letters.Length)];
            }

            string damaged = new(text);
            var problem = Record.Exception(() => Config.Defaults.WithToml(damaged, "damaged").Checked());
            Assert.True(problem is null or InputException, damaged);
        }
    }

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    public void Deep_nesting_is_refused(string opening)
    {
        string value = string.Concat(Enumerable.Repeat(opening, 50_000));
        Assert.Throws<InputException>(() => Config.Defaults.WithToml("input.gain = " + value, "deep"));
        Assert.Throws<InputException>(() => Config.Defaults.WithAssignment($"input.gain={value}{new string(']', 50_000)}"));
    }

    [Fact]
    public void Every_profile_loads_and_the_default_one_changes_nothing()
    {
        string[] profiles = Directory.GetFiles(Repository.PathOf("config"), "*.toml");
        Assert.All(profiles, path => Config.Defaults.WithFile(path).Checked().Monitor());
        Assert.Equal(Config.Defaults.ToToml(), Config.Defaults.WithFile(Repository.PathOf("config/default.toml")).ToToml());
    }
}
