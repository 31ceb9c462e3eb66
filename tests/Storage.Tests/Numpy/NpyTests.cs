using System.Text;
using SyndromeMonitor.Storage.Traces;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Storage.Tests.Numpy;

public sealed class NpyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("(48, 200, 4)", 48, 200, 4)]
    [InlineData("(48L, 4L, 200L)", 48, 200, 4)]
    [InlineData("(4, 200, 4)", 4, 200, 4)]
    [InlineData("(8, 200, 4)", 8, 200, 4)]
    [InlineData("(8, 4, 200)", 8, 200, 4)]
    [InlineData("(4, 200, 8)", 4, 200, 8)]
    [InlineData("(200, 4, 2)", 1, 200, 8)]
    [InlineData("(2, 3, 4)", 2, 3, 4)]
    [InlineData("(4, 1, 200)", 1, 200, 4)]
    public void Axes_are_inferred_where_one_reading_is_sensible(string shape, long shots, long ticks, int columns)
    {
        using var source = TraceFiles.Open(Write(Header(shape), shots * ticks * columns), new());
        Assert.Equal((shots, ticks, columns), (source.Shots, source.Ticks, source.Columns));
    }

    [Theory]
    [InlineData("(4, 4, 200)", 3200, null, "--axes shot,channel,tick")]
    [InlineData("(200, 4, 6)", 4800, null, "--axes tick,channel,shot")]
    [InlineData("(200, 3)", 600, null, "needs an axis of 4 channels")]
    [InlineData("(200,)", 200, null, "one channel found, four needed")]
    [InlineData("(0, 200, 4)", 0, null, "holds no samples")]
    [InlineData("(60, 0, 4)", 0, null, "holds no samples")]
    [InlineData("(6, 200, 4)", 4800, "tick,channel", "Name each axis once")]
    [InlineData("(6, 200, 4)", 4800, "shot,channel,tick", "a channel count of 200")]
    [InlineData("(6, 200, 4)", 4799, null, "is cut short")]
    [InlineData("(6, 200, 4)", 4801, null, "goes on past its array")]
    [InlineData("(4294967296, 4294967296, 4)", 0, null, "is cut short")]
    [InlineData("(-1, 200, 4)", 800, null, "damaged .npy header")]
    [InlineData("((((((((((((((((((((4,),),),),),),),),),),),),),),),),),),),)", 4, null, "nests more than")]
    public void A_shape_that_is_ambiguous_or_wrong_is_refused_with_the_reason(
        string shape, long bytes, string? axes, string reason) =>
        Assert.Contains(reason, Samples.Refusal(Write(Header(shape), bytes), new() { Axes = axes }), StringComparison.Ordinal);

    [Fact]
    public void A_header_past_the_limit_is_refused_unread()
    {
        File.WriteAllBytes(folder.PathOf("huge.npy"), [0x93, .. "NUMPY"u8, 2, 0, 0xFF, 0xFF, 0xFF, 0xFF, .. new byte[100]]);
        Assert.Contains("the limit is 65,536", Samples.Refusal(folder.PathOf("huge.npy")), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_mutation_of_a_header_is_read_or_refused()
    {
        byte[] whole = File.ReadAllBytes(Write(Header("(2, 20, 4)"), 160));
        var random = new Random(11);
        int refused = Enumerable.Range(0, 1500).Count(_ =>
        {
            File.WriteAllBytes(folder.PathOf("damaged"), Mutation.Of(whole, random, structureBytes: 80));
            return Mutation.IsRefused(folder.PathOf("damaged"), new());
        });
        Assert.InRange(refused, 1000, 1499);
    }

    // A tile of 256 KiB holds 131 shots. In Fortran order it takes the 1,024 that one read of 1 KiB spans.
    [Theory]
    [InlineData("False", 131)]
    [InlineData("True", 1024)]
    public void Reading_takes_memory_for_one_tile_and_none_for_further_shots(string fortranOrder, long shotsPerTile)
    {
        using var source = TraceFiles.Open(Write(Header("(8192, 500, 4)", fortranOrder), 8192 * 2000), new());
        var reader = source.OpenReader();
        reader.Read(0, 0);
        long before = GC.GetAllocatedBytesForCurrentThread();
        long bytes = 0;
        for (long shot = 0; shot < source.Shots; shot++)
        {
            bytes += reader.Read(shot, 0).Data.Length;
        }

        Assert.Equal((0, 8192 * 2000), (GC.GetAllocatedBytesForCurrentThread() - before, bytes));
        Assert.Equal(shotsPerTile, source.ShotsPerRead);
    }

    [Fact]
    public void NumPy_loads_the_whole_shots_of_a_file_that_was_left_in_mid_shot()
    {
        using (var writer = new NpyWriter(folder.PathOf("out.npy"), SampleType.I16, ticks: 2, columns: 4))
        {
            writer.Write<short>([.. Enumerable.Range(-3, 20).Select(value => (short)value)]);
        }

        string script = "import sys, numpy; a = numpy.load(sys.argv[1]); print(a.dtype, a.shape, a[1, 1, 3])";
        Assert.Equal(
            "int16 (2, 2, 4) 12\n", ChildProcess.Run(OutsideTool.Python("numpy"), "-c", script, folder.PathOf("out.npy")).Output);
    }

    private static string Header(string shape, string fortranOrder = "False") =>
        $"{{'descr': '|i1', 'fortran_order': {fortranOrder}, 'shape': {shape}, }}\n";

    private string Write(string header, long dataBytes)
    {
        using var file = File.Create(folder.PathOf("shots.npy"));
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        file.SetLength(file.Length + dataBytes);
        return file.Name;
    }
}
