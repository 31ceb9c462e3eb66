using System.Text;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Tests.Configuration;

public sealed class ConfigFileTests
{
    private static readonly string Version1 = Repository.PathOf("tests/Cli.Tests/Data/version-1.toml");

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r")]
    public void A_file_means_the_same_however_an_editor_saved_it(string name, bool mark, string lineEnd)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes(File.ReadAllText(Version1).ReplaceLineEndings(lineEnd));
        File.WriteAllBytes(folder.PathOf("a.toml"), mark ? [.. encoding.GetPreamble(), .. text] : text);
        Assert.Equal(Config.Defaults.WithFile(Version1).ToToml(), Config.Defaults.WithFile(folder.PathOf("a.toml")).ToToml());
    }

    [Fact]
    public void Pasted_spaces_and_a_stray_byte_do_no_harm_but_an_empty_or_binary_file_is_refused()
    {
        using var folder = new TempFolder();
        Config Load(params byte[] bytes)
        {
            File.WriteAllBytes(folder.PathOf("a.toml"), bytes);
            return Config.Defaults.WithFile(folder.PathOf("a.toml"));
        }

        Assert.Equal(3e-6, Load([.. "version = '1'\nshot.storage\u00A0=\u00A0'3\u00A0µs' # caf"u8, 0xE9]).Get(ShotKeys.Storage));
        Assert.Contains("empty", Refusal());
        Assert.Contains("binary", Refusal(0x93, 78, 85, 0, 1));
        Assert.Contains("larger", Refusal(new byte[1 << 20]));

        string Refusal(params byte[] bytes) => Assert.Throws<InputException>(() => Load(bytes)).Message;
    }
}
