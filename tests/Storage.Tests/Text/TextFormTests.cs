using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Text;

/// <summary>Periods in words, segments, fields before a row's samples, and complex numbers.</summary>
public sealed class TextFormTests : IDisposable
{
    private const int Ticks = 70;
    private static readonly double[] Shot = [.. Enumerable.Range(0, 4 * Ticks).Select(index => (index * 37 % 101 - 50) / 8.0)];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("# gain=3 dt=50ns offset=0.1", 5e-8)]
    [InlineData("# run 7 recorded with fs = 20 MHz (nominal)", 5e-8)]
    [InlineData("# {\"gain\": 3, \"sample_rate\": 2e7, \"note\": \"x\"}", 5e-8)]
    [InlineData("# {'dt_ns': 50, 'gain': 3}", 5e-8)]
    [InlineData("# Four channels, sampled at 20 MS/s.", 5e-8)]
    [InlineData("# The sampling interval is 0.05 us", 5e-8)]
    [InlineData("% Sample rate 20 MSa/s", 5e-8)]
    [InlineData("# scope.dt = 5e-8", 5e-8)]
    [InlineData("Sample rate: 20,000,000 Hz", 5e-8)]
    [InlineData("# fs = 20_000_000", 5e-8)]
    [InlineData("Sample Interval,ns,50", 5e-8)]
    [InlineData("Points,70,Sample Interval,5e-8,s", 5e-8)]
    [InlineData("Sample Interval\t0,05 us", 5e-8)]
    [InlineData("gain,dt\n3,5e-8", 5e-8)]
    [InlineData("# Max sample rate: 1 GS/s", null)]
    [InlineData("# dt: 2026-01-02 12:30", null)]
    [InlineData("# dt = 1/20e6", null)]
    public void A_period_is_found_among_other_words(string preamble, double? period) =>
        AssertRead($"{preamble}\nX12,X34,Z13,Z24\n{Rows(_ => "")}", shots: 1, period);

    [Fact]
    public void A_period_may_follow_the_samples() => AssertRead($"{Rows(_ => "")}# dt = 50 ns\n", shots: 1, 5e-8);

    [Theory]
    [InlineData("Segments,3,SegmentSize,70\nTime,Ampl1,Ampl2,Ampl3,Ampl4\n", "", 0)]
    [InlineData("Time,a,b,c,d\n", "", 0.3)]
    [InlineData("", "", 0)]
    [InlineData("t,a,b,c,d\n", "\n", 1000)]
    [InlineData("t,a,b,c,d\n", "# next\n", 1000)]
    [InlineData("t,a,b,c,d\ns,V,V,V,V\n", "Trigger,17\nt,a,b,c,d\ns,V,V,V,V\n", 1000)]
    public void Segments_are_shots(string head, string between, double ticksApart) => AssertRead(
        head + string.Join(between, Enumerable.Range(0, 3).Select(shot => Timed(shot * ticksApart - 10))), shots: 3, 5e-8);

    [Theory]
    [InlineData("Z0,Z1,Z2,Z3\n", "Z0,Z1,Z2,Z3\n", "")]
    [InlineData("0,1,2,3\n", "0,1,2,3\n", "")]
    [InlineData(",a,b,c,d\n", "", "{0},")]
    [InlineData("Segments,2,SegmentSize,70\na,b,c,d\n", "", "")]
    public void Segments_need_no_times(string head, string between, string lead) =>
        AssertRead(head + string.Join(between, Enumerable.Repeat(Rows(tick => string.Format(null, lead, tick)), 2)), 2, null);

    [Fact]
    public void A_repeated_header_does_not_divide_times_that_go_on()
    {
        using var source = Open($"t,a,b,c,d\n{Timed(0)}t,a,b,c,d\n{Timed(Ticks)}");
        Assert.Equal((1, 2 * Ticks), (source.Shots, source.Ticks));
    }

    [Fact]
    public void A_sawtooth_on_a_channel_does_not_divide_a_shot()
    {
        string text = string.Concat(Shot.Select((value, tick) => $"{tick % Ticks},{value},{-value},{2 * value}\n"));
        using var source = Open(text, new() { Datasets = "1,2,3,4" });
        Assert.Equal((1, 4 * Ticks), (source.Shots, source.Ticks));
    }

    [Fact]
    public void Unequal_segments_are_refused_unless_times_are_ignored()
    {
        string text = $"t,a,b,c,d\n{Timed(0)}{Timed(0)}{Timed(Ticks)}";
        Assert.Contains("has 140 rows, and the first has 70", Refusal(text), StringComparison.Ordinal);
        using var source = Open(text, new() { IgnoreTime = true });
        Assert.Equal((1, 3 * Ticks), (source.Shots, source.Ticks));
    }

    [Fact]
    public void A_later_header_must_be_like_the_first()
    {
        string rows = Rows(_ => "");
        Assert.Contains("is no row of samples", Refusal($"a,b,c,d\n{rows}d,c,b,a\n{rows}"), StringComparison.Ordinal);
        Assert.Contains("80 ns", Refusal($"dt,5e-8\na,b,c,d\n{rows}dt,8e-8\na,b,c,d\n{rows}"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("chunk;timestamp;size;fieldname\n", "{0};12345678901{0};70;wave{1};", 1)]
    [InlineData("chunk;timestamp;size;fieldname\n", "{0};12345678901{0};70;wave{1};", 2)]
    [InlineData("", "{0};2026-01-02;{2};", 4)]
    [InlineData("shot;channel;samples\n", "{0};{1};", 2)]
    [InlineData("COUNT", "{1};", 1)]
    public void Fields_before_the_samples_of_a_row_are_no_ticks(string head, string lead, int shots) => AssertRead(
        head.Replace("COUNT", $";{string.Join(';', Enumerable.Range(0, Ticks))}\n", StringComparison.Ordinal)
            + Matrix(lead, 4 * shots),
        shots,
        period: null);

    [Fact]
    public void A_matrix_with_a_gap_or_a_missing_row_is_refused()
    {
        Assert.Contains("whole rounds of X12, X34, Z13, Z24", Refusal(Matrix("{2};", 7)), StringComparison.Ordinal);
        string gap = Matrix("", 4).Replace("\n", ";;1.5\n", StringComparison.Ordinal);
        Assert.Contains("line 1: column 71 has no value", Refusal(gap), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{0}{1:+0.###;-0.###}i", ",")]
    [InlineData("{0:E4}{1:+0.###E+00;-0.###E+00}i", "\t")]
    [InlineData("({0}+{1}j)", " ")]
    [InlineData("{0} {1:+ 0.000;- 0.000}i", "   ")]
    [InlineData("{0} {1:+ 0.0##;- 0.0##}im", ",")]
    public void Complex_numbers_are_I_and_Q(string form, string separator)
    {
        var rows = Shot.Chunk(4).Select(tick => string.Join(separator, tick.Select(x => string.Format(null, form, x, 1 - x))));
        using var source = Open(string.Join('\n', rows));
        Assert.Equal(Shot.SelectMany(x => new[] { x, 1 - x }), Samples.Of(source));
    }

    [Fact]
    public void Every_mutation_of_these_forms_is_read_or_refused()
    {
        string[] forms =
        [
            $"# gain=3 dt=50ns fs: 20,000,000 Hz\nSegments,2,SegmentSize,70\nt,a,b,c,d\n{Timed(0)}t,a,b,c,d\n{Timed(0)}",
            "chunk;timestamp;size;fieldname\n" + Matrix("{0};123;70;wave{1};", 8),
            string.Concat(Enumerable.Repeat("(1+2j) 1e-3 - 2i 3j 4\n", 9)),
        ];
        var random = new Random(5);
        int refused = Enumerable.Range(0, 300).Count(trial =>
        {
            byte[] whole = System.Text.Encoding.UTF8.GetBytes(forms[trial % forms.Length]);
            File.WriteAllBytes(folder.PathOf("damaged"), Mutation.Of(whole, random, structureBytes: 90));
            return Mutation.IsRefused(folder.PathOf("damaged"), new());
        });
        Assert.InRange(refused, 50, 280);
    }

    private static string Rows(Func<int, string> lead) =>
        string.Concat(Shot.Chunk(4).Select((values, tick) => $"{lead(tick)}{string.Join(',', values)}\n"));

    private static string Timed(double first) => Rows(tick => $"{(first + tick) * 5e-8:E6},");

    /// <summary>In the lead, {0} is the shot, {1} the channel's number and {2} its name.</summary>
    private static string Matrix(string lead, int rows) => string.Concat(Enumerable.Range(0, rows).Select(row =>
        string.Format(null, lead, row / 4, row % 4, Code.BaconShor4.Channels[row % 4])
        + $"{string.Join(';', Shot.Chunk(4).Select(tick => tick[row % 4]))}\n"));

    private void AssertRead(string text, int shots, double? period)
    {
        using var source = Open(text);
        Assert.Equal((shots, Ticks, period), (source.Shots, source.Ticks, source.Period?.Seconds));
        Assert.Equal(Enumerable.Repeat(Shot, shots).SelectMany(shot => shot), Samples.Of(source));
        Assert.Empty(source.Warnings);
    }

    private string Refusal(string text) => Assert.Throws<InputException>(() => Open(text)).Message;

    private TraceSource Open(string text, TraceOptions? options = null)
    {
        File.WriteAllText(folder.PathOf("table"), text);
        return TraceFiles.Open(folder.PathOf("table"), options ?? new());
    }
}
