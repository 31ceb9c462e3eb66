using System.Text;
using PureHDF;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Matlab;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Describes one HDF5 dataset as stored arrays, and finds its data when one of them is opened.</summary>
internal sealed class Hdf5Dataset(ArrayFile file, Hdf5Session session, IH5Dataset dataset, List<Remark> attributes)
{
    private const int MaxTextBytes = 1 << 16;

    // Just above what gzip can do.
    private const int BestCompression = 1100;

    private static readonly string[] TitleAttributes = ["name", "long_name", "standard_name"];

    private string? MatlabClass => Attribute("MATLAB_class").FirstOrDefault();

    /// <summary>One array, or one for each member of a compound, or none for a netCDF dimension without values.</summary>
    public IEnumerable<StoredArray> Arrays(string path)
    {
        if (Attribute("NAME") is [var note] && note.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal))
        {
            return [];
        }

        var array = Describe(path);
        var type = dataset.Type;
        if (MatlabClass == "logical")
        {
            return [array with { TypeName = "logical" }];
        }

        if (Hdf5Types.IsText(type) || MatlabClass == "char")
        {
            return [WithText(array)];
        }

        var data = new Lazy<ArrayData>(() => Unpacking.Guard($"{file.Path}: {path}", () => session.Use(() => Data(array))));
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            long room = Math.Max(session.Bytes.Length * BestCompression, ChunkedData.MaxChunkBytes / 4);
            var stored = array;
            long Written(int axis) => axis < stored.Shape.Length
                ? ((ChunkedData)data.Value).WrittenLength(stored.StoredAxis(axis))
                : long.MaxValue;
            array = array with { WrittenLength = Written, MostElements = (double)room / type.Size };
        }

        var arrays = ArraysOf(new RecordField(array, data, type.Size), type, type.Size);
        return arrays is [var only] ? [CfPacking.Unpack(only, Attribute, dataset.FillValue.Value ?? [], file.Path)] : arrays;
    }

    /// <summary>The numbers and strings in a field of this type, which has so many bytes of room.</summary>
    private static StoredArray[] ArraysOf(RecordField place, IH5DataType type, int room)
    {
        StoredArray[] unread = [place.Array with { TypeName = Hdf5Types.Name(type) }];
        bool repeats = type.Class == H5DataTypeClass.Array;
        long[] shape = repeats ? PureHdfInternals.ArrayShape(type) : [];
        var item = repeats ? type.Array.BaseType : type;
        double bytes = shape.Aggregate((double)item.Size, (product, length) => product * length);
        if (item.Size <= 0 || bytes > room || place.Items(shape, item.Size) is not { } items)
        {
            return unread;
        }

        int RoomOf(CompoundMember member) => member.Offset < 0 ? 0 : item.Size - member.Offset;
        if (Hdf5Types.ComplexParts(item) is [var real, var imaginary])
        {
            bool fits = Math.Min(RoomOf(real), RoomOf(imaginary)) >= real.Type.Size;
            return fits ? [items.AsNumbers(Hdf5Types.Number(real.Type)!.Value, real.Offset, imaginary.Offset)] : unread;
        }

        StoredArray[] Member(CompoundMember member) =>
            ArraysOf(items.Member(member.Name, member.Offset, item.Compound.Members.Length), member.Type, RoomOf(member));
        return item.Class switch
        {
            H5DataTypeClass.Compound => [.. item.Compound.Members.SelectMany(Member)],
            H5DataTypeClass.Array => ArraysOf(items, item, item.Size),
            H5DataTypeClass.String => [items.AsText(item.Size, Encoding.UTF8)],
            _ => Hdf5Types.Number(item) is { } number ? [items.AsNumbers(number, 0)] : unread,
        };
    }

    private string[] Attribute(string name) =>
        attributes.Find(attribute => attribute.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Values ?? [];

    private StoredArray Describe(string path)
    {
        bool empty = dataset.Space.Type == H5DataspaceType.Null || Attribute("MATLAB_empty").Length > 0;
        long[] lengths = empty ? [0] : [.. dataset.Space.Dimensions.Select(length => checked((long)length))];
        if (lengths.Length > StoredArray.MaxAxes)
        {
            throw new InvalidDataException($"{path} has {lengths.Length} axes, and the limit is {StoredArray.MaxAxes}.");
        }

        // MATLAB writes its column-major arrays with their axes reversed.
        bool columnMajor = MatlabClass is not null;
        string[] axes = [.. Attribute("DIMENSION_LABELS").Concat(Attribute("axes")).SelectMany(names => names.Split(','))];
        string? timeTitle = TitleAttributes.SelectMany(Attribute).FirstOrDefault(Labels.IsTime);
        return new StoredArray(path, columnMajor ? [.. lengths.Reverse()] : lengths, Hdf5Types.Name(dataset.Type))
        {
            ColumnMajor = columnMajor,
            Unit = Attribute("units").Concat(Attribute("unit")).FirstOrDefault() ?? TimeUnits.Split(timeTitle ?? "").Unit,
            AxisNames = axes.Length > 0 ? axes : null,
            IsCoordinate = Attribute("CLASS") is ["DIMENSION_SCALE"],
            IsTime = timeTitle is not null || Attribute("axis") is ["T"],
        };
    }

    private StoredArray WithText(StoredArray array)
    {
        string[] Read() => array.ColumnMajor && array.Shape.Length > 0
            ? MatFile.Rows(Encoding.Unicode.GetString(dataset.Read<byte[]>()), array.Shape[0])
            : Hdf5Types.Strings(dataset.Type, () => dataset.Read<byte[]>(), () => dataset.Read<string?[]>());
        bool small = array.Count is > 0 and <= Hdf5Types.MaxValues && dataset.Type.Size <= MaxTextBytes;
        return array with
        {
            TypeName = "text",
            ReadText = small ? () => Unpacking.Guard($"{file.Path}: {array.Name}", () => session.Use(Read)) : null,
        };
    }

    private ArrayData Data(StoredArray array)
    {
        string where = $"{file.Path}: {array.Name}";
        int size = dataset.Type.Size is > 0 and <= StoredArray.MaxElementBytes
            ? dataset.Type.Size
            : throw new InvalidDataException("Its elements are too large.");
        var bytes = (Int128)array.Count * size;
        if (dataset.Layout.Class == H5DataLayoutClass.Compact && bytes <= ushort.MaxValue)
        {
            var scratch = file.Own(ByteFile.Scratch(file.Path));
            scratch.Write(0, dataset.Read<byte[]>());
            return new FlatData(scratch, 0, array.Lengths, size);
        }

        if (dataset.Layout.Class is not (H5DataLayoutClass.Contiguous or H5DataLayoutClass.Chunked)
            || PureHdfInternals.Offset(dataset) is not { } offset)
        {
            throw new InputException(
                $"{where} has no data in this file: it was never written, or is kept in other files. Name those.");
        }

        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            return new ChunkedData(session, dataset, array.Lengths, where);
        }

        return offset + bytes <= session.Bytes.Length
            ? new FlatData(session.Bytes, offset, array.Lengths, size)
            : throw new EndOfStreamException();
    }
}
