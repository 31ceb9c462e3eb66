using System.Collections;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Where a chunk lies, and which filters were skipped for it, a bit for each.</summary>
internal readonly record struct ChunkPlace(long Offset, long Bytes, uint SkippedFilters);

/// <summary>
/// What PureHDF 2.2.0 parses but does not publish. Its own reading cannot be used: it does not tell the byte order, applies
/// the mask of skipped filters one place off (which garbles LZF chunks of noise), and misplaces the chunks of datasets with
/// room to grow. The tests against h5py cover each member named here, so they guard an upgrade.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    public static ulong Address(IH5Object item) => (ulong)Get(item, "Reference", "Value")!;

    /// <summary>False for the target of a link into another file.</summary>
    public static bool IsIn(IH5Object item, NativeFile file) =>
        item is not IH5UnresolvedLink && Get(item, "Context", "File") == file;

    /// <summary>Whether a number is big-endian; null if it does not fill its bytes in one of the two usual orders.</summary>
    public static bool? IsBigEndian(IH5DataType type)
    {
        object message = Get(type, "_dataType")!;
        object bits = ((IList)Get(message, "Properties")!)[0]!;
        bool whole = (ushort)Get(bits, "BitOffset")! == 0 && (ushort)Get(bits, "BitPrecision")! == 8 * type.Size;
        string? order = Get(message, "BitField", "ByteOrder")!.ToString();
        return whole && order is "BigEndian" or "LittleEndian" ? order == "BigEndian" : null;
    }

    /// <summary>Where the data, or the index of the chunks, lies in the file; null if it was never written there.</summary>
    public static long? Offset(IH5Dataset dataset)
    {
        object layout = Get(dataset, "InternalDataLayout")!;
        return AddressingOf(dataset)
            .Offset((ulong)Get(layout.GetType().GetProperty("Properties")?.GetValue(layout) ?? layout, "Address")!);
    }

    public static bool IsVariableString(IH5DataType type) => Get(type, "_dataType", "BitField", "Type")!.ToString() == "String";

    public static byte[] Bytes(IH5Attribute attribute) => ((Memory<byte>)Get(attribute, "Message", "InputData")!).ToArray();

    public static byte[]? FillValue(IH5Dataset dataset) => (byte[]?)Get(dataset, "InternalFillValue", "Value");

    public static (int Id, string Name, uint[] Parameters)[] Filters(IH5Dataset dataset) =>
        Get(dataset, "InternalFilterPipeline") is not { } pipeline ? [] :
    [
        .. ((IEnumerable)Get(pipeline, "FilterDescriptions")!).Cast<object>()
            .Select(filter =>
                ((int)(ushort)Get(filter, "Identifier")!, (string)Get(filter, "Name")!, (uint[])Get(filter, "ClientData")!)),
    ];

    /// <summary>Finds chunks by their place in the grid. It keeps what it has read of the index, and is for one thread.</summary>
    public static Func<long[], ChunkPlace?> ChunkIndex(IH5Dataset dataset, ByteFile file, int chunkBytes)
    {
        var library = typeof(NativeDataset).Assembly;
        string[] parts = ["InternalDataspace", "InternalDataType", "InternalDataLayout",
            "InternalFillValue", "InternalFilterPipeline", "InternalExternalFileList"];
        object info = Activator.CreateInstance(
            library.GetType("PureHDF.VOL.Native.DatasetInfo", true)!, [.. parts.Select(part => Get(dataset, part))])!;
        object index = library.GetType("PureHDF.VOL.Native.H5D_Chunk", true)!.GetMethod("Create", Any)!
            .Invoke(null, [Get(dataset, "Context"), null, info, default(H5DatasetAccess), default(H5DatasetCreation)])!;
        var addressing = AddressingOf(dataset);
        string kind = index.GetType().Name;
        bool extensible = kind == "H5D_Chunk4_ExtensibleArray";
        bool isArray = extensible || kind is "H5D_Chunk4_FixedArray" or "H5D_Chunk4_Implicit";

        // An index that is an array is laid out for the dataset's greatest size, with the axis that has no limit first.
        ulong[] lengths = isArray ? dataset.Space.MaxDimensions : dataset.Space.Dimensions;
        ulong[] grid = [.. lengths.Zip(dataset.Layout.Chunks, (length, chunk) => (length - 1) / chunk + 1)];
        int[] axes = [.. Enumerable.Range(0, grid.Length).OrderBy(axis => lengths[axis] != H5Constants.Unlimited)];
        ulong Number(long[] place) => axes.Aggregate(0UL, (sum, axis) => sum * grid[axis] + (ulong)place[axis]);
        if (extensible)
        {
            var array = new ExtensibleArray(file, addressing, Offset(dataset)!.Value);
            return place => array.Find(Number(place), chunkBytes);
        }

        index.GetType().GetMethod("Initialize", Any)!.Invoke(index, []);
        var find = index.GetType().GetMethod("GetReadChunkInfo", Any)!;
        return place =>
            find.Invoke(index, [Number(place)]) is { } found && addressing.Offset((ulong)Get(found, "Address")!) is { } offset
            ? new ChunkPlace(offset, checked((long)(ulong)Get(found, "Size")!), (uint)Get(found, "FilterMask")!)
            : null;
    }

    private static Addressing AddressingOf(IH5Dataset dataset)
    {
        object superblock = Get(dataset, "Context", "Superblock")!;
        return new Addressing(
            (ulong)Get(superblock, "BaseAddress")!, (byte)Get(superblock, "OffsetsSize")!, (byte)Get(superblock, "LengthsSize")!);
    }

    private static object? Get(object owner, params ReadOnlySpan<string> path)
    {
        object? value = owner;
        foreach (string name in path)
        {
            var type = value!.GetType();
            value = type.GetProperty(name, Any) is { } property ? property.GetValue(value)
                : (type.GetField(name, Any) ?? throw new MissingMemberException(type.Name, name)).GetValue(value);
        }

        return value;
    }
}
