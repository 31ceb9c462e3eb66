using System.Text;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>Reads NumPy's .npy, alone or as a member of an archive.</summary>
internal static class NpyFile
{
    /// <summary>Enough bytes for any header.</summary>
    public const int StartBytes = NpyHeader.MaxBytes + 12;

    public static bool Recognises(InputFile input) => input.Start.AsSpan().StartsWith(NpyHeader.Magic);

    public static void Read(InputFile input, ArrayFile file)
    {
        var header = NpyHeader.Parse(input.Start, file.Path);
        file.Format = $"NumPy .npy, version {header.Version}.0";
        Add(file, "", header, input.Bytes.Length, () => (input.Bytes, 0));
    }

    /// <summary>Adds the array, or each field of a structured one.</summary>
    /// <param name="file">Where to add it.</param>
    /// <param name="name">The array's name.</param>
    /// <param name="header">Its header.</param>
    /// <param name="length">The bytes of header and data together.</param>
    /// <param name="locate">Gives the file and offset at which the header lies.</param>
    public static void Add(ArrayFile file, string name, NpyHeader header, long length, Func<(ByteFile File, long Offset)> locate)
    {
        var whole = new StoredArray(name, header.Shape, "") { ColumnMajor = header.FortranOrder };
        CheckLength(whole, header, length - header.Bytes, $"{file.Path} {name}".TrimEnd());
        var data = new Lazy<ArrayData>(() =>
        {
            var (bytes, offset) = locate();
            return new FlatData(bytes, offset + header.Bytes, whole.Lengths, header.Element.Bytes);
        });

        // An array with objects in it is pickled whole.
        file.Arrays.AddRange(header.Element.HoldsObjects
            ? [whole with { TypeName = "pickled Python objects" }]
            : ArraysOf(new RecordField(whole, data, header.Element.Bytes), header.Element));
    }

    private static List<StoredArray> ArraysOf(RecordField place, NpyField field)
    {
        var type = field.Type;
        if (place.Items(field.Shape, type.Bytes) is not { } items)
        {
            return [place.Array with { TypeName = "arrays within records in Fortran order" }];
        }

        if (field.Fields.Count > 0)
        {
            return Members(items, field.Fields);
        }

        if (type.Number is { } number)
        {
            var array = items.AsNumbers(number, type.Complex ? [0, number.Bytes] : [0]);
            return type.IsTime
                ? [array with { TypeName = type.Name, Unit = type.Unit, IsTime = true, IsCoordinate = true }]
                : [array];
        }

        var encoding = type.Kind == 'U' ? new UTF32Encoding(type.BigEndian, false) : Encoding.UTF8;
        return [type.Kind is 'U' or 'S' ? items.AsText(type.Bytes, encoding) : items.Array with { TypeName = type.Name }];
    }

    private static List<StoredArray> Members(RecordField record, List<NpyField> fields)
    {
        List<StoredArray> arrays = [];
        int named = fields.Count(field => field.Name.Length > 0);
        int offset = 0;
        foreach (var field in fields)
        {
            arrays.AddRange(field.Name.Length > 0 ? ArraysOf(record.Member(field.Name, offset, named), field) : []);
            offset += field.Bytes;
        }

        return arrays;
    }

    private static void CheckLength(StoredArray array, NpyHeader header, long dataBytes, string where)
    {
        var needed = (Int128)array.Count * header.Element.Bytes;
        if (needed != dataBytes && !header.Element.HoldsObjects)
        {
            throw new InputException(
                $"{where} {(needed > dataBytes ? "is cut short" : "goes on past its array")}: " +
                $"shape {array.ShapeText} takes {needed:N0} bytes, " +
                $"and {dataBytes:N0} follow the header. Save it again, with one array in the file.");
        }
    }
}
