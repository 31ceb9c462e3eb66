using System.Text;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>Reads NumPy's .npy, alone or as a member of an archive.</summary>
internal static class NpyFile
{
    /// <summary>Enough bytes for any header.</summary>
    public const int StartBytes = NpyHeader.MaxBytes + 12;
    private const int MaxTextBytes = 4096;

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
        var data = new Lazy<FlatData>(() =>
        {
            var (bytes, offset) = locate();
            return new FlatData(bytes, offset + header.Bytes, whole.Lengths, header.ElementBytes);
        });

        int next = 0;
        foreach (var (field, type) in header.Fields)
        {
            int offset = next;
            next += type.Bytes;
            bool shortText = type.Kind is 'U' or 'S' && header.Fields.Count == 1
                && type.Bytes > 0 && whole.Count is > 0 and <= MaxTextBytes
                && whole.Count * type.Bytes <= MaxTextBytes;
            file.Arrays.Add(whole with
            {
                Name = $"{name}/{field}".Trim('/'),
                TypeName = type.Name,
                Number = type.Number,
                Complex = type.Complex,
                IsColumn = field.Length > 0 && name.Length == 0,
                IsCoordinate = Labels.IsTime(field),
                Open = () => Plane.Of(data.Value, type.Number!.Value, type.Complex, offset),
                ReadText = shortText ? () => Strings(data.Value, (int)whole.Count, type) : null,
            });
        }
    }

    private static void CheckLength(StoredArray array, NpyHeader header, long dataBytes, string where)
    {
        var needed = (Int128)array.Count * header.ElementBytes;
        if (needed != dataBytes && !header.Fields.Exists(field => field.Type.Kind == 'O'))
        {
            throw new InputException(
                $"{where} {(needed > dataBytes ? "is cut short" : "goes on past its array")}: " +
                $"shape {array.ShapeText} takes {needed:N0} bytes, " +
                $"and {dataBytes:N0} follow the header. Save it again, with one array in the file.");
        }
    }

    private static string[] Strings(FlatData data, int count, NpyType type)
    {
        byte[] bytes = new byte[count * type.Bytes];
        data.ReadBox(new long[data.Lengths.Length], data.Lengths, bytes);
        var encoding = type.Kind == 'U' ? new UTF32Encoding(type.BigEndian, false) : Encoding.UTF8;
        return [.. bytes.Chunk(type.Bytes).Select(one => encoding.GetString(one).TrimEnd('\0'))];
    }
}
