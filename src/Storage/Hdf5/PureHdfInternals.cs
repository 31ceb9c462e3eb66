using System.Collections;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>
/// All reflection into PureHDF: what it parses but does not publish. Its own reading of data cannot be used, because it does not
/// tell the byte order, applies the mask of skipped filters one place off (which garbles LZF chunks of noise), and misplaces
/// the chunks of datasets with room to grow. PureHdfInternalsTests checks each method here against h5py.
/// </summary>
internal static class PureHdfInternals
{
    /// <summary>The version whose internals these are.</summary>
    public const string Version = "2.2.0";

    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    // The arguments of DatasetInfo's constructor, as a dataset calls them.
    private static readonly string[] DatasetInfoParts =
    [
        "InternalDataspace", "InternalDataType", "InternalDataLayout",
        "InternalFillValue", "InternalFilterPipeline", "InternalExternalFileList",
    ];

    public static ulong Address(IH5Object item) => Get<ulong>(item, "Reference", "Value");

    /// <summary>False for the target of a link into another file.</summary>
    public static bool IsIn(IH5Object item, NativeFile file) =>
        item is not IH5UnresolvedLink && Find(item, "Context", "File") == file;

    /// <summary>Whether a number is big-endian; null if it does not fill its bytes in one of the two usual orders.</summary>
    public static bool? IsBigEndian(IH5DataType type)
    {
        object bits = Get<IList>(type, "_dataType", "Properties")[0]!;
        bool whole = Get<ushort>(bits, "BitOffset") == 0 && Get<ushort>(bits, "BitPrecision") == 8 * type.Size;
        string order = Get<Enum>(type, "_dataType", "BitField", "ByteOrder").ToString();
        return whole && order is "BigEndian" or "LittleEndian" ? order == "BigEndian" : null;
    }

    public static bool IsVariableString(IH5DataType type) =>
        Get<Enum>(type, "_dataType", "BitField", "Type").ToString() == "String";

    public static byte[] Bytes(IH5Attribute attribute) => Get<Memory<byte>>(attribute, "Message", "InputData").ToArray();

    /// <summary>Where the data, or the index of the chunks, lies in the file; null if it was never written there.</summary>
    public static long? Offset(IH5Dataset dataset)
    {
        // Layout messages from version 3 on keep the address among their properties.
        object layout = Get<object>(dataset, "InternalDataLayout");
        object owner = layout.GetType().GetProperty("Properties")?.GetValue(layout) ?? layout;
        return AddressingOf(dataset).Offset(Get<ulong>(owner, "Address"));
    }

    public static Addressing AddressingOf(IH5Dataset dataset)
    {
        object superblock = Get<object>(dataset, "Context", "Superblock");
        return new Addressing(
            Get<ulong>(superblock, "BaseAddress"), Get<byte>(superblock, "OffsetsSize"), Get<byte>(superblock, "LengthsSize"));
    }

    public static ChunkFilter[] Filters(IH5Dataset dataset)
    {
        static ChunkFilter Of(object filter) =>
            new(Get<ushort>(filter, "Identifier"), Get<string>(filter, "Name"), Get<uint[]>(filter, "ClientData"));

        return Find(dataset, "InternalFilterPipeline") is { } pipeline
            ? [.. Get<IEnumerable>(pipeline, "FilterDescriptions").Cast<object>().Select(Of)]
            : [];
    }

    /// <summary>PureHDF's reader of a dataset's chunk index, which has read nothing yet.</summary>
    public static object CreateIndex(IH5Dataset dataset)
    {
        object?[] parts = [.. DatasetInfoParts.Select(part => Find(dataset, part))];
        object? info = Activator.CreateInstance(TypeNamed("DatasetInfo"), parts);
        return Method(TypeNamed("H5D_Chunk"), "Create")
            .Invoke(null, [Find(dataset, "Context"), null, info, default(H5DatasetAccess), default(H5DatasetCreation)])!;
    }

    public static ChunkIndexKind KindOf(object index) => index.GetType().Name switch
    {
        "H5D_Chunk4_ExtensibleArray" => ChunkIndexKind.ExtensibleArray,
        "H5D_Chunk4_FixedArray" or "H5D_Chunk4_Implicit" => ChunkIndexKind.FixedArray,
        _ => ChunkIndexKind.Other,
    };

    /// <summary>Opens an index from <see cref="CreateIndex"/>, and gives the function that finds a chunk by its number.</summary>
    public static Func<ulong, ChunkLocation?> OpenIndex(object index, Addressing addressing)
    {
        Method(index.GetType(), "Initialize").Invoke(index, []);
        var find = Method(index.GetType(), "GetReadChunkInfo");
        return number => find.Invoke(index, [number]) is { } found && addressing.Offset(Get<ulong>(found, "Address")) is { } at
            ? new ChunkLocation(at, checked((long)Get<ulong>(found, "Size")), Get<uint>(found, "FilterMask"))
            : null;
    }

    private static Type TypeNamed(string name) =>
        typeof(NativeDataset).Assembly.GetType($"PureHDF.VOL.Native.{name}") ?? throw Missing($"type {name}");

    private static MethodInfo Method(Type type, string name) => type.GetMethod(name, Any) ?? throw Missing($"{type.Name}.{name}");

    private static T Get<T>(object owner, params ReadOnlySpan<string> path) => Find(owner, path) is T value
        ? value
        : throw Missing($"{owner.GetType().Name}.{string.Join('.', path)} of type {typeof(T).Name}");

    /// <summary>Follows a path of properties and fields.</summary>
    private static object? Find(object owner, params ReadOnlySpan<string> path)
    {
        object? value = owner;
        foreach (string name in path)
        {
            var type = value!.GetType();
            value = type.GetProperty(name, Any) is { } property
                ? property.GetValue(value)
                : (type.GetField(name, Any) ?? throw Missing($"{type.Name}.{name}")).GetValue(value);
        }

        return value;
    }

    private static MissingMemberException Missing(string member) =>
        new($"PureHDF has no {member}, which is expected of version {Version}.");
}
