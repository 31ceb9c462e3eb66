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
    [InlineData("01020304", "is not .npy, .npz, MATLAB v5, MATLAB v7.3, HDF5, text or a recording")]
    public void A_format_that_is_not_read_is_refused_by_name(string startInHex, string reason)
    {
        File.WriteAllBytes(folder.PathOf("data"), [.. Convert.FromHexString(startInHex), .. Enumerable.Repeat((byte)2, 100)]);
        Assert.Contains(reason, Samples.Refusal(folder.PathOf("data")));
    }
}
