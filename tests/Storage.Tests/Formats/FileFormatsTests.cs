using System.Text;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Formats;

public sealed class FileFormatsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("1F8B08", "is compressed with gzip")]
    [InlineData("43444601", "is netCDF-3")]
    [InlineData("D0CF11E0", "is an Office document")]
    [InlineData("5444536D", "is TDMS")]
    [InlineData("01020304", "is not .npy, .npz, MATLAB v5, MATLAB v7.3, HDF5, WAV, MATLAB v4, text or a recording")]
    public void A_format_that_is_not_read_is_refused_by_name(string startInHex, string reason)
    {
        File.WriteAllBytes(folder.PathOf("data"), [.. Convert.FromHexString(startInHex), .. Enumerable.Repeat((byte)2, 100)]);
        Assert.Contains(reason, Samples.Refusal(folder.PathOf("data")));
    }

    [Theory]
    [InlineData("\u000F\u000F:WFM#003", "Tektronix .wfm")]
    [InlineData(":WFMPRE:NR_PT 500;:WFMPRE:BYT_NR 2;XINCR 5.0E-8;:CURVE #41000", "Tektronix .isf")]
    [InlineData("#9000001346WAVEDESC\0", "LeCroy")]
    [InlineData("AG10\0\u0004\0\0\u0004\0\0\0\u008C\0\0\0", "Keysight")]
    [InlineData("RG03\0\u0004\0\0\0\0\0\0\u0004\0\0\0\u008C\0\0\0", "Rigol .bin")]
    [InlineData("\u0001\u00FF\u00FF\u00FF\u00A5\u00A58\0DS1054Z", "Rigol .wfm")]
    [InlineData("TDSm\u000E\0\0\0\u0069\u0012\0\0", "TDMS")]
    [InlineData("PAR1\u0015", "Parquet")]
    [InlineData("ARROW1\0\0", "Arrow")]
    [InlineData("(\u00B5/\u00FD", "zstd")]
    [InlineData("SIMPLE  =                    T", "FITS")]
    public void A_whole_signature_outweighs_a_type_unless_the_user_accounts_for_the_bytes(string start, string name)
    {
        string path = Write(Encoding.Latin1.GetBytes(start.PadRight(1024, name == "FITS" ? ' ' : '\u0002')));
        Assert.Contains(name, Samples.Refusal(path), StringComparison.Ordinal);
        Assert.Contains(name, Samples.Refusal(path, new() { Raw = new() { Type = "i16" } }), StringComparison.Ordinal);
        Assert.Equal(400, Samples.Of(path, new() { Raw = new() { Type = "i16", HeaderBytes = 224 } }).Length);
        Assert.Equal(512, Samples.Of(path, new() { Raw = new() { Type = "i16", Shape = "128,4" } }).Length);
    }

    [Fact]
    public void An_Igor_wave_is_known_by_its_checksum()
    {
        byte[] wave = new byte[1024];
        wave[0] = 5;
        wave[90] = 1;
        Assert.DoesNotContain("Igor", Samples.Refusal(Write(wave)), StringComparison.Ordinal);
        BitConverter.GetBytes((short)-6).CopyTo(wave, 2);
        Assert.Contains("Igor", Samples.Refusal(Write(wave)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("01FFFFFF", 1)]
    [InlineData("1F8B08FF", 1)]
    [InlineData("41473130", 1)]
    [InlineData("80025D00", 1)]
    [InlineData("52494646", 0)]
    [InlineData("0000000004000000040000000000000002000000", 0)]
    [InlineData("0500", 0)]
    public void Samples_that_begin_like_a_signature_by_chance_are_read(string startInHex, int warnings)
    {
        byte[] bytes = new byte[1024];
        new Random(1).NextBytes(bytes);
        Convert.FromHexString(startInHex).CopyTo(bytes, 0);
        using var source = TraceFiles.Open(Write(bytes), new() { Raw = new() { ConfiguredType = "i16" } });
        Assert.Equal((128, warnings), (source.Ticks, source.Warnings.Count));
    }

    [Fact]
    public void A_table_is_not_taken_for_samples_but_samples_may_look_like_text()
    {
        var options = new TraceOptions { Raw = new() { Type = "i8" } };
        byte[] table = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("1,2,3,4\n", 50)));
        Assert.Contains("is text", Samples.Refusal(Write(table), options), StringComparison.Ordinal);
        var random = new Random(1);
        Assert.Equal(400, Samples.Of(Write([.. table.Select(_ => (byte)random.Next(44, 58))]), options).Length);
    }

    private string Write(byte[] bytes)
    {
        File.WriteAllBytes(folder.PathOf("data"), bytes);
        return folder.PathOf("data");
    }
}
