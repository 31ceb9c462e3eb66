using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Formats;

public sealed class BinaryFormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("npy")]
    [InlineData("large")]
    [InlineData("npz")]
    [InlineData("hdf5")]
    [InlineData("index")]
    [InlineData("netcdf")]
    [InlineData("matlab")]
    public void What_Python_wrote_is_read_sample_for_sample(string family)
    {
        var files = Samples.Make(family, folder);
        Assert.NotEmpty(files);
        Assert.All(files, made =>
        {
            using var source = TraceFiles.Open(folder.PathOf(made.File), made.Options);
            Assert.Equal(made.Shape, new[] { source.Shots, source.Ticks, source.Columns });
            Assert.Equal(made.Period, source.Period?.Seconds);
            Assert.Equal(made.Type ?? WireNames.Types[source.Type], WireNames.Types[source.Type]);
            byte[] expected = File.ReadAllBytes(folder.PathOf(made.File + ".expected"));
            Assert.True(MemoryMarshal.Cast<byte, double>(expected).SequenceEqual(Samples.Of(source)), "The samples differ.");
        });
    }

    [Theory]
    [InlineData("npy", 10)]
    [InlineData("npz", 50)]
    [InlineData("hdf5", 20)]
    [InlineData("matlab", 40)]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string family, int mutationsEach)
    {
        var random = new Random(3);
        int refused = 0;
        foreach (var made in Samples.Make(family, folder))
        {
            byte[] whole = File.ReadAllBytes(folder.PathOf(made.File));
            for (int i = 0; i < mutationsEach; i++)
            {
                File.WriteAllBytes(
                    folder.PathOf("damaged"), Mutation.Of(whole, random, structureBytes: family == "hdf5" ? 4000 : 250));
                refused += Mutation.IsRefused(folder.PathOf("damaged"), made.Options) ? 1 : 0;
            }
        }

        Assert.True(refused > 100, $"Only {refused} were refused.");
    }

    [Theory]
    [InlineData("stored.npz")]
    [InlineData("packed.npz")]
    public void One_wrong_bit_in_an_archived_array_is_noticed(string name)
    {
        Samples.Make("npz", folder);
        byte[] bytes = File.ReadAllBytes(folder.PathOf(name));
        bytes[bytes.Length * 2 / 3] ^= 1;
        File.WriteAllBytes(folder.PathOf(name), bytes);
        Assert.Contains($"{name}: records cannot be read, and may be damaged", Samples.Refusal(folder.PathOf(name)));
    }
}
