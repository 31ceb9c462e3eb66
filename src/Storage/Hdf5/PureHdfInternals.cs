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

    /// <summary>A group's links, unfollowed. PureHDF would open any file that one names, and never leave a circle.</summary>
    public static List<Hdf5Link> Links(IH5Group group)
    {
        if (Messages(group, "SymbolTableMessage").FirstOrDefault() is { } table)
        {
            return SymbolTableLinks(group, table);
        }

        object info = Messages(group, "LinkInfoMessage").FirstOrDefault() ?? throw new InvalidDataException("A group is broken.");
        var messages = AddressingOf(group).Offset(Get<ulong>(info, "BTree2NameIndexAddress")) is null
            ? Messages(group, "LinkMessage")
            : Each(Method(typeof(NativeGroup), "EnumerateLinkMessagesFromLinkInfoMessage").Invoke(group, [info]));
        return [.. messages.Select(message => LinkOf(Get<string>(message, "LinkName"), Get<object>(message, "LinkInfo")))];
    }

    /// <summary>The object to which a hard link leads.</summary>
    public static IH5Object Open(NativeFile file, Hdf5Link link)
    {
        var type = TypeNamed("NativeNamedReference");
        return (IH5Object)Method(type, "Dereference").Invoke(Activator.CreateInstance(type, link.Name, link.Address, file), [])!;
    }

    /// <summary>The shape of an array type.</summary>
    public static long[] ArrayShape(IH5DataType type) =>
        [.. Get<uint[]>(Get<IList>(type, "_dataType", "Properties")[0]!, "DimensionSizes").Select(length => (long)length)];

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

    public static Addressing AddressingOf(IH5Object item)
    {
        object superblock = Get<object>(item, "Context", "Superblock");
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

    private static Hdf5Link LinkOf(string name, object info) => info.GetType().Name switch
    {
        "HardLinkInfo" => new Hdf5Link(name, Get<ulong>(info, "HeaderAddress")),
        "SoftLinkInfo" => new Hdf5Link(name, 0, Get<string>(info, "Value")),
        _ => new Hdf5Link(name, 0, Get<string>(info, "FullObjectPath"), Get<string>(info, "FilePath")),
    };

    /// <summary>The links of a group in the format from before HDF5 1.8, which h5py still writes by default.</summary>
    private static List<Hdf5Link> SymbolTableLinks(IH5Group group, object table)
    {
        object heap = Get<object>(table, "LocalHeap");
        string Text(ulong offset) => (string)Method(heap.GetType(), "GetObjectName").Invoke(heap, [offset])!;
        Hdf5Link Link(object entry)
        {
            var link = new Hdf5Link(Text(Get<ulong>(entry, "LinkNameOffset")), Get<ulong>(entry, "HeaderAddress"));
            return Find(entry, "ScratchPad") is { } pad && pad.GetType().Name == "SymbolicLinkScratchPad"
                ? link with { Path = Text(Get<uint>(pad, "LinkValueOffset")) }
                : link;
        }

        var openTree = Method(table.GetType(), "GetBTree1");
        var keyDecoder = openTree.GetParameters()[0].ParameterType;
        object? tree = openTree.Invoke(table, [Method(typeof(NativeGroup), "DecodeGroupKey").CreateDelegate(keyDecoder, group)]);
        object? nodes = Method(typeof(NativeGroup), "EnumerateSymbolTableNodes").Invoke(group, [tree]);
        return [.. Each(nodes).SelectMany(node => Each(Find(node, "GroupEntries"))).Select(Link)];
    }

    private static IEnumerable<object> Messages(IH5Group group, string type)
    {
        object header = Get<object>(group, "Header");
        return Each(Method(header.GetType(), "GetMessages").MakeGenericMethod(TypeNamed(type)).Invoke(header, []));
    }

    private static IEnumerable<object> Each(object? items) => ((IEnumerable)items!).Cast<object>();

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
