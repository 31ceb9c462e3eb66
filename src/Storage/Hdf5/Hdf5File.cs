using System.Runtime.CompilerServices;
using System.Text;
using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Lists an HDF5 file, and so also a netCDF-4 or MATLAB v7.3 one.</summary>
internal sealed class Hdf5File(ArrayFile file, Hdf5Session session)
{
    private const int MaxNesting = 64;
    private const int MostTextBytes = 1 << 16;

    // Just above what gzip can do.
    private const int BestCompression = 1100;
    private readonly Dictionary<ulong, string> seen = [];
    private readonly List<(int Array, NativeObjectReference1[][] Scales)> dimensions = [];

    /// <summary>
    /// Where the signature is, if anywhere. It follows a block for the user's own use, which is empty or a power of two
    /// from 512 bytes.
    /// </summary>
    public static long? FindSignature(ByteFile bytes)
    {
        Span<byte> found = stackalloc byte[8];
        for (long at = 0; bytes.ReadSome(at, found) == found.Length; at = Math.Max(512, 2 * at))
        {
            if (found is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10])
            {
                return at;
            }
        }

        return null;
    }

    public static void Read(ArrayFile file, ByteFile bytes, long signature, bool matlab) =>
        file.Format = Unpacking.Guard(
            file.Path, () => new Hdf5File(file, file.Own(new Hdf5Session(bytes, signature))).List(matlab));

    private static bool IsBookkeeping(string attribute) => attribute is "CLASS" or "NAME" or "_NCProperties"
        or "_Netcdf4Dimid" or "_Netcdf4Coordinates" or "MATLAB_class" or "MATLAB_int_decode";

    private string List(bool matlab)
    {
        Add(session.Root, "", 0);
        foreach (var (array, scales) in dimensions.Where(entry => entry.Scales.All(scale => scale.Length > 0)))
        {
            var addresses = scales.Select(scale => Unsafe.BitCast<NativeObjectReference1, ulong>(scale[0]));
            file.Arrays[array] = file.Arrays[array] with { AxisNames = [.. addresses.Select(at => seen.GetValueOrDefault(at, ""))] };
        }

        return matlab ? "MATLAB v7.3" : dimensions.Count > 0 ? "HDF5 with named dimensions (netCDF-4)" : "HDF5";
    }

    private void Add(IH5Object item, string path, int depth)
    {
        file.CheckEntries();
        if (!PureHdfInternals.IsIn(item, session.Root))
        {
            file.Arrays.Add(new StoredArray(path, [], "a link that leads out of this file"));
            return;
        }

        // Links may give one object several names, or form a loop. MATLAB keeps its own affairs in groups such as #refs#.
        if (depth > MaxNesting || path is "#refs#" or "#subsystem#" || !seen.TryAdd(PureHdfInternals.Address(item), item.Name))
        {
            return;
        }

        var attributes = session.Use(() => item.Attributes().ToList());
        var remarks = attributes.Select(
            attribute => new Remark(path, attribute.Name, session.Use(() => Hdf5Types.Values(attribute)) ?? [])).ToList();
        file.Remarks.AddRange(remarks.Where(remark => remark.Values.Length > 0 && !IsBookkeeping(remark.Name)));
        if (item is IH5Group group)
        {
            session.Use(() => group.Children().ToList())
                .ForEach(child => Add(child, $"{path}/{child.Name}".TrimStart('/'), depth + 1));
        }
        else if (item is IH5Dataset dataset)
        {
            int first = file.Arrays.Count;
            AddDataset(dataset, path,
                name => remarks.Find(remark => remark.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Values ?? []);
            if (file.Arrays.Count > first && attributes.Find(attribute => attribute.Name == "DIMENSION_LIST") is { } list)
            {
                dimensions.Add((first, session.Use(() => list.Read<NativeObjectReference1[][]>())));
            }
        }
    }

    private void AddDataset(IH5Dataset dataset, string path, Func<string, string[]> attribute)
    {
        if (attribute("NAME") is [var note] && note.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal))
        {
            return;
        }

        // MATLAB writes its column-major arrays with their axes reversed.
        string? matlabClass = attribute("MATLAB_class").FirstOrDefault();
        bool empty = dataset.Space.Type == H5DataspaceType.Null || attribute("MATLAB_empty").Length > 0;
        long[] lengths = empty ? [0] : [.. dataset.Space.Dimensions.Select(length => checked((long)length))];
        string[] axes = [.. attribute("DIMENSION_LABELS").Concat(attribute("axes")).SelectMany(names => names.Split(','))];
        var type = dataset.Type;
        var array = new StoredArray(path, matlabClass is null ? lengths : [.. lengths.Reverse()], Hdf5Types.Name(type))
        {
            ColumnMajor = matlabClass is not null,
            Unit = attribute("units").Concat(attribute("unit")).FirstOrDefault(),
            AxisNames = axes.Length > 0 ? axes : null,
            IsCoordinate = attribute("CLASS") is ["DIMENSION_SCALE"],
        };
        if (lengths.Length > StoredArray.MaxAxes)
        {
            throw new InvalidDataException($"{path} has {lengths.Length} axes, and the limit is {StoredArray.MaxAxes}.");
        }

        var data = new Lazy<ArrayData>(
            () => Unpacking.Guard($"{file.Path}: {path}", () => session.Use(() => Data(dataset, array))));
        StoredArray Numbers(string name, IH5DataType kind, params int[] offsets) =>
            Hdf5Types.Number(kind) is not { } number || offsets.Any(offset => offset < 0 || offset > type.Size - kind.Size)
                ? array with { Name = name, TypeName = Hdf5Types.Name(kind) }
                : array with
                {
                    Name = name,
                    TypeName = number.Name(complex: offsets.Length == 2),
                    Number = number,
                    Complex = offsets.Length == 2,
                    Open = () => [.. offsets.Select(offset => new Plane(data.Value, number, offset))],
                };

        if (Hdf5Types.IsText(type) || matlabClass is "char" or "logical")
        {
            file.Arrays.Add(matlabClass == "logical" ? array with { TypeName = matlabClass } : WithText(array, dataset));
        }
        else if (Hdf5Types.ComplexParts(type) is [var real, var imaginary])
        {
            file.Arrays.Add(Numbers(path, real.Type, real.Offset, imaginary.Offset));
        }
        else
        {
            file.Arrays.AddRange(type.Class == H5DataTypeClass.Compound
                ? type.Compound.Members.Select(member => Numbers($"{path}/{member.Name}", member.Type, member.Offset))
                : [Numbers(path, type, 0)]);
        }
    }

    private StoredArray WithText(StoredArray array, IH5Dataset dataset)
    {
        string[] Read() => array.ColumnMajor && array.Shape.Length > 0
            ? MatFile.Rows(Encoding.Unicode.GetString(dataset.Read<byte[]>()), array.Shape[0])
            : Hdf5Types.Strings(dataset.Type, () => dataset.Read<byte[]>(), () => dataset.Read<string?[]>());
        bool small = array.Count is > 0 and <= Hdf5Types.MostValues && dataset.Type.Size <= MostTextBytes;
        return array with
        {
            TypeName = "text",
            ReadText = small ? () => Unpacking.Guard($"{file.Path}: {array.Name}", () => session.Use(Read)) : null,
        };
    }

    private ArrayData Data(IH5Dataset dataset, StoredArray array)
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

        return dataset.Layout.Class == H5DataLayoutClass.Chunked ? new ChunkedData(session, dataset, array.Lengths, where)
            : offset + bytes <= session.Bytes.Length ? new FlatData(session.Bytes, offset, array.Lengths, size)
            : throw new EndOfStreamException();
    }
}
