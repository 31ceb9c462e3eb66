using System.Text;
using PureHDF;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Matlab;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Describes one HDF5 dataset as stored arrays, and finds its data when one of them is opened.</summary>
internal sealed class Hdf5Dataset(ArrayFile file, Hdf5Session session, IH5Dataset dataset, List<Remark> attributes)
{
    private const int MaxTextBytes = 1 << 16;

    // Just above what gzip can do.
    private const int BestCompression = 1100;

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
        if (Hdf5Types.ComplexParts(type) is [var real, var imaginary])
        {
            return [WithNumbers(array, data, real.Type, real.Offset, imaginary.Offset)];
        }

        return type.Class == H5DataTypeClass.Compound
            ? type.Compound.Members.Select(
                member => WithNumbers(array with { Name = $"{path}/{member.Name}" }, data, member.Type, member.Offset))
            : [WithNumbers(array, data, type, 0)];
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
        return new StoredArray(path, columnMajor ? [.. lengths.Reverse()] : lengths, Hdf5Types.Name(dataset.Type))
        {
            ColumnMajor = columnMajor,
            Unit = Attribute("units").Concat(Attribute("unit")).FirstOrDefault(),
            AxisNames = axes.Length > 0 ? axes : null,
            IsCoordinate = Attribute("CLASS") is ["DIMENSION_SCALE"],
        };
    }

    /// <summary>The offsets say where in an element the number lies, or its real and its imaginary part.</summary>
    private StoredArray WithNumbers(StoredArray array, Lazy<ArrayData> data, IH5DataType type, params int[] offsets)
    {
        if (Hdf5Types.Number(type) is not { } number
            || offsets.Any(offset => offset < 0 || offset > dataset.Type.Size - type.Size))
        {
            return array with { TypeName = Hdf5Types.Name(type) };
        }

        return array with
        {
            TypeName = number.Name(complex: offsets.Length == 2),
            Number = number,
            Complex = offsets.Length == 2,
            Open = () => [.. offsets.Select(offset => new Plane(data.Value, number, offset))],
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

        if (bytes > Int128.Max((Int128)session.Bytes.Length * BestCompression, ChunkedData.MaxChunkBytes / 4))
        {
            throw new InputException(
                $"{where} has shape {array.ShapeText}, far more than the file can hold: most of it was never written.");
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
