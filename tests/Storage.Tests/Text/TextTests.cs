using System.Text;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Text;

/// <summary>In a row's pattern {0} to {3} are the channels, {4} is the row's number and {5} its time in µs.</summary>
public sealed class TextTests : IDisposable
{
    private const int Rows = 40;
    private const string Plain = "{0},{1},{2},{3}";
    private static readonly double[] Expected = [.. Enumerable.Range(0, 4 * Rows).Select(index => (index * 37 % 101 - 50) / 8.0)];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", Plain, null)]
    [InlineData("z24,Z13,x34,X12\n", "{3},{2},{1},{0}", null)]
    [InlineData("# Z13 Z24 X12 X34\n", "  {2:E5} {3:E5}   {0:E5}\t{1:E5} ", null)]
    [InlineData("# Z13, Z24, X12, X34\n# dt = 32 ns\n", "{2} {3} {0} {1}", 32e-9)]
    [InlineData("time (us) X12 (V) X34 (V) Z13 (V) Z24 (V)\n", "{5} {0} {1} {2} {3}", 1e-7)]
    [InlineData(",0,1,2,3\n", "{4}," + Plain, null)]
    [InlineData("0,1,2,3\n", Plain, null)]
    [InlineData("\"Z24\" \"Z13\" \"X34\" \"X12\"\n", "\"{4}\" {3} {2} {1} {0}", null)]
    [InlineData("", "{5}e-6|{0}|{1}|{2}|{3}", 1e-7)]
    [InlineData("time （us）,a,b,c,d\n", "{5}," + Plain, 1e-7)]
    [InlineData("\"Time\r\n(us)\",a,b,c,d,note\n", "{5}," + Plain + ",\"two\nlines\"", 1e-7)]
    [InlineData("Increment,CH4,CH3,CH2,CH1,X\n5e-10,Volt,Volt,Volt,Volt,Sequence\n", ",{3},{2},{1},{0},{4}", 5e-10)]
    [InlineData("t (us),a,b,c,d\n", "{5:F0}," + Plain, 1e-7)]
    [InlineData("Name,CH1,CH2,CH3,CH4\nSize,9,9,9,9\nUnit,V,V,V,V\nHResolution,1e-7,1e-7,1e-7,1e-7\n", "," + Plain, 1e-7)]
    [InlineData("x-axis,1,2,3,4\nsecond,Volt,Volt,Volt,Volt\n", "{5}E-06," + Plain, 1e-7)]
    [InlineData("Time,Channel A,Channel B,Channel C,Channel D\n(us),(V),(V),(V),(V)\n\n", "{5}," + Plain, 1e-7)]
    [InlineData("Model,Scope 4\n\nSample Interval,4e-09,,,\nScale,1,1,1,1\nLabel,,,,\nCH1,CH2,CH3,CH4\n", Plain, 4e-9)]
    [InlineData("X,CH1,CH2,CH3,CH4,Start,Increment,\nSequence,Volt,Volt,Volt,Volt,0.0,5e-10\n", "{4}," + Plain + ",", 5e-10)]
    [InlineData("Sample rate: 250 MS/s\nTrigger,CH4,CH3,Kelvin,CH2,CH1,Note\n", "1,{3},{2},0.02,{1},{0},\"a, b\"", 4e-9)]
    [InlineData("date,X12,X34,Z13,Z24,T\n", "2026-01-02T03:04:05," + Plain + ",0.02 # cold", null)]
    [InlineData("Z1Z3,X_1X_2,Z_2Z_4,X3X4\n", "{2},{0},{3},{1}", null)]
    [InlineData("VZ13,VX12,VZ24,VX34\n", "{2},{0},{3},{1}", null)]
    [InlineData("max12_Z13,max12_X_12,max12_Z24,max12_X34\n", "{2},{0},{3},{1}", null)]
    [InlineData("# channels = Z13 X12 Z24 X34\n", "{2},{0},{3},{1}", null)]
    [InlineData("# Column 1: Z13\n# Column 2: X12\n# Column 3: Z24\n# Column 4: X34\n", "{2} {0} {3} {1}", null)]
    [InlineData("CH1: Z13\nCH2: X12\nCH3: Z24\nCH4: X34\nCH1,CH2,CH3,CH4\n", "{2},{0},{3},{1}", null)]
    [InlineData("", Plain + ",{5}e-6", 1e-7)]
    [InlineData("record,a,b,c,d\n", "{4}," + Plain, null)]
    public void A_table_is_read_however_it_is_headed(string head, string row, double? period) =>
        AssertRead(Write(head + Table(row)), period);

    [Theory]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("utf-32", "\n")]
    [InlineData("latin1", "\r\n")]
    public void Encodings_line_ends_and_decimal_commas_change_nothing(string name, string lineEnd)
    {
        string table = Table("{5};{0};{1};{2};{3}").Replace('.', ',');
        string text = $"Messung 7;;;;\n;;;;\nZeit (µs);CH1;CH2;CH3;CH4\n{table};;;;\nEnde";
        var encoding = Encoding.GetEncoding(name);
        foreach (byte[] mark in new[] { encoding.GetPreamble(), [] })
        {
            File.WriteAllBytes(folder.PathOf("table"), [.. mark, .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]);
            AssertRead(folder.PathOf("table"), 1e-7);
        }
    }

    [Theory]
    [InlineData("", ",,{0},", 1e-7, "Record Length,40", "Sample Interval,1e-7")]
    [InlineData("Segments,1,SegmentSize,40\nTime,Ampl\n", "{5}e-6,{0}", 1e-7)]
    [InlineData("", "{0:F5}", null)]
    [InlineData("time,trace\n", "{5}e-6,{0}", 1e-7)]
    public void Files_of_one_channel_are_joined_by_their_names(string head, string row, double? period, params string[] beside)
    {
        string[] paths = [.. Code.BaconShor4.Channels.Select((name, channel) =>
        {
            var lines = Table(row.Replace("{0", $"{{{channel}", StringComparison.Ordinal)).Split('\n');
            string table = string.Join(
                '\n', lines.Select((line, index) => index < beside.Length ? beside[index] + line[1..] : line));
            return Write(head + (period is null ? table.Replace('.', ',') : table), $"run7_{name.ToLowerInvariant()}.csv");
        }).Reverse()];
        using var source = TraceFiles.OpenTogether(paths, new())!;
        Assert.Equal(Expected, Samples.Of(source));
        Assert.Equal(period, source.Period?.Seconds);
    }

    [Fact]
    public void Named_channels_come_in_the_order_of_the_configuration() => Assert.Equal(
        [Expected[2], Expected[0], Expected[3], Expected[1]],
        Samples.Of(Write("X12,X34,Z13,Z24\n" + Table(Plain)), new() { ChannelOrder = ["Z13", "X12", "Z24", "X34"] })[..4]);

    [Fact]
    public void Four_ramps_are_channels_and_not_times() =>
        Assert.Equal([0, 0, 0.5, 0, 1, 0.1, 1.5, 10], Samples.Of(Write(Table("{4} {5} {4}.5 {4}0")))[..8]);

    [Fact]
    public void A_row_for_each_channel_is_read_too() => Assert.Equal(
        [.. Expected, .. Expected],
        Samples.Of(Write(string.Join('\n', Enumerable.Range(0, 4)
            .Select(channel => string.Join(' ', Expected.Concat(Expected).Chunk(4).Select(tick => tick[channel])))))));

    [Fact]
    public void Rows_that_are_named_after_channels_go_by_their_names() => Assert.Equal(
        [.. Expected, .. Expected],
        Samples.Of(Write(string.Join('\n', Code.BaconShor4.Channels.Select((name, channel) =>
            $"{name},{string.Join(',', Expected.Concat(Expected).Chunk(4).Select(tick => tick[channel]))}").Reverse()))));

    [Theory]
    [InlineData("shot,a,b,c,d\n", "", "SHOT," + Plain, null)]
    [InlineData("trace_id,X12,X34,Z13,Z24\n", "", "SHOT," + Plain, null)]
    [InlineData("run,t (us),a,b,c,d\n", "", "SHOT,{5}," + Plain, null)]
    [InlineData("run,shot,a,b,c,d\n", "", "7,SHOT," + Plain, null)]
    [InlineData("shot,a,b,c,d\n", "", "shot_SHOT," + Plain, null)]
    [InlineData("", "\n", Plain, "shot,tick")]
    [InlineData("t (us),a,b,c,d\n", "# next\n", "{5}," + Plain, "shot,tick")]
    public void Rows_are_divided_into_shots(string head, string between, string row, string? axes)
    {
        var shots = Enumerable.Range(0, 3).Select(shot => Table(row.Replace("SHOT", $"{shot}", StringComparison.Ordinal)));
        using var source = TraceFiles.Open(Write(head + string.Join(between, shots)), new() { Axes = axes });
        Assert.Equal((3, Rows), (source.Shots, source.Ticks));
        Assert.Equal([.. Expected, .. Expected, .. Expected], Samples.Of(source));
    }

    [Fact]
    public void Equal_blocks_of_rows_are_not_joined_in_silence()
    {
        using var source = TraceFiles.Open(Write($"{Table(Plain)}\n{Table(Plain)}"), new());
        Assert.Contains("2 blocks of 40 rows", Assert.Single(source.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Shots_whose_rows_take_turns_are_refused() => Assert.Contains(
        "Sort the rows by shot",
        Samples.Refusal(Write("shot,X12,X34,Z13,Z24\n" + Table($"0,{Plain}\n1,{Plain}"))), StringComparison.Ordinal);

    [Theory]
    [InlineData(0, "0,1.5,,2,3", "line 2: X34 has no value")]
    [InlineData(7, "0.7,1.5,1.2.3,2,3", "line 9: X34 has \"1.2.3\"")]
    [InlineData(7, "0.7,1,5,2,3,4", "line 9: it has more numbers")]
    [InlineData(7, "overload", "line 9: \"overload\" is no row of samples")]
    [InlineData(7, "", "line 10: t (us) steps by 0.2")]
    [InlineData(7, "0.6,1,2,3,4", "Samples must be evenly spaced")]
    [InlineData(7, "0.7,\"1,500\",2,3,4", "decimal mark")]
    [InlineData(0, "about 0,1.5,1,2,3", "line 2: \"about 0,")]
    [InlineData(7, "#DIV/0!,1.5,1,2,3", "line 9: t (us) has \"#DIV/0!\"")]
    [InlineData(39, "3.9,1,2", "line 41: Z13 has no value")]
    public void A_damaged_row_is_refused_with_its_line(int row, string replacement, string reason)
    {
        string[] rows = Table("{5}," + Plain).Split('\n');
        rows[row] = replacement;
        Assert.Contains(
            reason, Samples.Refusal(Write("t (us),X12,X34,Z13,Z24\n" + string.Join('\n', rows))), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x-axis,1,2\n", "{5},{0},{1}", "two channels found, four needed")]
    [InlineData("", "{5},{0},{1},{2}", "three channels found")]
    [InlineData("", "{0},{1},{2},{5}", "three channels found")]
    [InlineData("a,b,c,d,e\n", Plain + ",{0}", "--dataset \"a,b,c,d\"")]
    [InlineData("X12,X34,Z13,Z13\n", Plain, "Name each of X12, X34, Z13, Z24 once")]
    [InlineData("X12,X34,Z13,Z24\n", "{4},5,{4},5,1,5,2,5", "do not stand above")]
    [InlineData("dt,2e-7\nt (us),a,b,c,d\n", "{5}," + Plain, "gives a sample period of 200 ns")]
    [InlineData("a,b,c,d\n", "{0:0.0;(0.0)},{1:0.0;0.0-},{2},{3}", "where a number must be")]
    [InlineData("0,1,2,3\n", "over,load,over,load", "has no table of numbers")]
    [InlineData("987;1;2;3\n", "1,024;1;2;3", "digit grouping")]
    public void An_ambiguous_table_is_refused_with_the_remedy(string head, string row, string reason) =>
        Assert.Contains(reason, Samples.Refusal(Write(head + Table(row))), StringComparison.Ordinal);

    [Theory]
    [InlineData("t (us)", null, 1e-7)]
    [InlineData("t (us)", 1.001e-7, 1.001e-7)]
    [InlineData("t (us)", 1e-10, null)]
    [InlineData("t", null, null)]
    [InlineData("t", 1e-7, 1e-7)]
    [InlineData("t", 2e-7, null)]
    public void The_period_is_used_unless_it_contradicts_the_configuration_or_lacks_a_unit(
        string heading, double? configured, double? used)
    {
        using var source = TraceFiles.Open(Write($"{heading},a,b,c,d\n" + Table("{5}," + Plain)), new());
        double? period = null;
        var refusal = Record.Exception(() => period = source.Period!.Reconcile(configured, "table"));
        Assert.Equal((used, used is null), (period, refusal is InputException));
    }

    [Fact]
    public void Every_mutation_of_a_table_is_read_or_refused()
    {
        byte[] whole = Encoding.UTF8.GetBytes(
            "Model,\"A, B\"\nIncrement: 1e-7\nt,CH1,CH2,CH3,CH4\nus,V,V,V,V\n" + Table("{5}," + Plain));
        var random = new Random(5);
        int refused = Enumerable.Range(0, 500).Count(trial =>
        {
            File.WriteAllBytes(
                folder.PathOf("damaged"), Mutation.Of(trial % 3 == 0 ? whole[..130] : whole, random, structureBytes: 130));
            return Mutation.IsRefused(folder.PathOf("damaged"), new());
        });
        Assert.InRange(refused, 100, 470);
    }

    private static string Table(string row) => string.Concat(
        Expected.Chunk(4)
            .Select((tick, index) => string.Format(null, row, tick[0], tick[1], tick[2], tick[3], index, index / 10.0) + "\n"));

    private static void AssertRead(string path, double? period)
    {
        using var source = TraceFiles.Open(path, new());
        Assert.Equal(Expected, Samples.Of(source));
        Assert.Equal(period, source.Period?.Seconds);
    }

    private string Write(string text, string name = "table.csv")
    {
        File.WriteAllText(folder.PathOf(name), text);
        return folder.PathOf(name);
    }
}
