using System.Reflection;
using System.Text.Json;
using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Hdf5;

namespace SyndromeMonitor.Storage.Tests.Hdf5;

/// <summary>
/// Guards an upgrade of PureHDF. The calls are direct, so that a member that has gone fails with its name, and not as a damaged
/// file.
/// </summary>
public sealed class PureHdfInternalsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PureHDF_is_the_version_whose_internals_are_used()
    {
        var stated = typeof(H5File).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;
        string version = stated.InformationalVersion.Split('+')[0];
        Assert.True(
            version == PureHdfInternals.Version,
            $"PureHdfInternals reads private members of PureHDF {PureHdfInternals.Version}, and this is {version}. " +
            "Run these tests with h5py installed, and then raise PureHdfInternals.Version.");
    }

    [Theory]
    [InlineData("earliest")]
    [InlineData("latest")]
    public void Objects_types_and_attributes_are_as_h5py_wrote_them(string library)
    {
        using var root = Write(library, out var expected);
        var flat = root.Dataset("flat");

        Assert.Equal(expected.Address, PureHdfInternals.Address(flat));
        var links = PureHdfInternals.Links(root).ToDictionary(link => link.Name);
        Assert.Equal(expected.Address, PureHdfInternals.Address(PureHdfInternals.Open(root, links["flat"])));
        Assert.Equal("/flat", links["soft"].Path);
        Assert.Equal([new("far", 0, "/data", "other.h5")], PureHdfInternals.Links(root.Group("links")));
        Assert.Equal([2, 3], PureHdfInternals.ArrayShape(root.Dataset("arrays").Type));
        Assert.Equal(expected.Offset, PureHdfInternals.Offset(flat));
        Assert.Equal(new Addressing(Base: 0, AddressBytes: 8, LengthBytes: 8), PureHdfInternals.AddressingOf(flat));
        Assert.True(PureHdfInternals.IsBigEndian(flat.Type));
        Assert.False(PureHdfInternals.IsBigEndian(root.Dataset("chunked").Type));
        Assert.Equal([1, 2], PureHdfInternals.Bytes(flat.Attribute("number")));
        Assert.True(PureHdfInternals.IsVariableString(flat.Attribute("text").Type));
    }

    [Theory]
    [InlineData("earliest", "Other", "Other")]
    [InlineData("latest", "FixedArray", "ExtensibleArray")]
    public void Filters_and_chunks_are_as_h5py_wrote_them(string library, string fixedKind, string growingKind)
    {
        using var root = Write(library, out var expected);
        var chunked = root.Dataset("chunked");
        object index = PureHdfInternals.CreateIndex(chunked);
        var find = PureHdfInternals.OpenIndex(index, PureHdfInternals.AddressingOf(chunked));

        // Shuffle over 2 bytes, then gzip at level 6.
        Assert.Equal([(2, 2u), (1, 6u)], PureHdfInternals.Filters(chunked).Select(filter => (filter.Id, filter.Parameters[0])));
        Assert.Equal(new ChunkLocation(expected.ChunkOffset, expected.ChunkBytes, SkippedFilters: 0), find(1));
        Assert.Equal(fixedKind, $"{PureHdfInternals.KindOf(index)}");
        Assert.Equal(growingKind, $"{PureHdfInternals.KindOf(PureHdfInternals.CreateIndex(root.Dataset("growing")))}");
    }

    [Fact]
    public void A_member_that_is_missing_is_named()
    {
        var withoutInternals = DispatchProxy.Create<IH5Object, EmptyProxy>();
        var error = Assert.Throws<MissingMemberException>(() => PureHdfInternals.Address(withoutInternals));
        Assert.EndsWith($".Reference, which is expected of version {PureHdfInternals.Version}.", error.Message);
    }

    private NativeFile Write(string library, out Layout layout)
    {
        string script = Repository.PathOf("tests/Storage.Tests/Hdf5/describe_layout.py");
        var result = ChildProcess.Run(OutsideTool.Python("h5py"), "-B", script, folder.PathOf("file.h5"), library);
        Assert.True(result.ExitCode == 0, result.Error);
        layout = JsonSerializer.Deserialize<Layout>(result.Output, JsonSerializerOptions.Web)!;
        return H5File.OpenRead(folder.PathOf("file.h5"));
    }

    public class EmptyProxy : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => null;
    }

    private sealed record Layout(ulong Address, long Offset, long ChunkOffset, long ChunkBytes);
}
