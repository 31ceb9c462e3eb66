using System.IO.Compression;
using System.Text;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>Reads MATLAB's Level 5 MAT-files, which <c>save -v6</c>, <c>save -v7</c> and SciPy write.</summary>
internal sealed class MatFile(ArrayFile file, MatBytes bytes, TraceOptions options)
{
    public const int MaxCharacters = 4096;
    private const int HeaderBytes = 128;
    private const int StartBytes = 16 << 10;
    private const int MaxNesting = 16;
    private const int MaxMembers = 200_000;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;

    // MATLAB's codes for the class of an array.
    private const int Cell = 1;
    private const int Struct = 2;
    private const int Char = 4;
    private const int FirstNumeric = 6;
    private const int Opaque = 17;

    private static readonly NumberType[] NumericClasses =
    [
        new('f', 8), new('f', 4),
        new('i', 1), new('u', 1), new('i', 2), new('u', 2), new('i', 4), new('u', 4), new('i', 8), new('u', 8),
    ];

    /// <summary>How many more cells and fields of this variable are looked into.</summary>
    private long membersLeft = MaxMembers;

    /// <summary>The header ends with the version and with "MI" as one 16-bit number, which shows the byte order.</summary>
    public static bool Recognises(InputFile input) =>
        input.Start.Length >= HeaderBytes && !input.Start.AsSpan(0, 4).Contains((byte)0)
        && input.Start.AsSpan(124..HeaderBytes) is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static void Read(InputFile input, ArrayFile file)
    {
        file.Format = "MATLAB v5";
        Unpacking.Guard(file.Path, () => AddVariables(input, file));
        MatConventions.Apply(file);
    }

    /// <summary>The rows of a MATLAB character array, whose characters come column by column.</summary>
    public static string[] Rows(string characters, long rows) => rows <= 0 ? [] :
        [.. Enumerable.Range(0, (int)rows)
            .Select(row => string.Concat(characters.Where((_, index) => index % rows == row)).TrimEnd(' ', '\0'))];

    private static void AddVariables(InputFile input, ArrayFile file)
    {
        var plain = new MatBytes([], () => input.Bytes, bigEndian: input.Start[126] == 'M');
        for (long at = HeaderBytes; at < input.Bytes.Length;)
        {
            var element = plain.Element(at, input.Bytes.Length);
            bool packed = element.Type == MatElement.Compressed;
            var bytes = packed ? Inflated(file, plain, element, input.Options) : plain;
            var variable = packed ? bytes.Element(0, long.MaxValue) : element;
            file.Arrays.AddRange(new MatFile(file, bytes, input.Options).ArraysIn(variable, name: null, depth: 0));
            file.CheckEntries();
            at = element.Next;
        }
    }

    private static MatBytes Inflated(ArrayFile file, MatBytes plain, MatElement element, TraceOptions options)
    {
        ZLibStream Open() => new(new ByteStream(plain.File, element.Start, element.Bytes), CompressionMode.Decompress);
        using var first = Open();
        byte[] start = Unpacking.Start(first, StartBytes);
        long length = new MatBytes(start, () => throw new EndOfStreamException(), plain.BigEndian).Element(0, long.MaxValue).End;
        return new MatBytes(start, Unpack, plain.BigEndian);

        ByteFile Unpack()
        {
            using var stream = Open();
            var scratch = file.Own(ByteFile.Scratch(file.Path));
            Unpacking.Copy(stream, length, scratch, options.Progress);
            return scratch;
        }
    }

    /// <summary>Lists a variable, or a field or cell whose name its container gives.</summary>
    private List<StoredArray> ArraysIn(MatElement matrix, string? name, int depth)
    {
        if (matrix.Type != MatElement.Matrix || depth > MaxNesting)
        {
            throw new InvalidDataException($"It holds something that is no variable, or that nests more than {MaxNesting} deep.");
        }

        if (matrix.Bytes == 0)
        {
            return [];
        }

        long at = matrix.Start;
        MatElement Next()
        {
            var element = bytes.Element(at, matrix.End);
            at = element.Next;
            return element;
        }

        long flags = bytes.Words(Next())[0];
        long kind = flags & 0xFF;
        long[] shape = kind == Opaque ? [] : bytes.Words(Next());
        string ownName = Encoding.UTF8.GetString(bytes.Data(Next()));
        var array = new StoredArray(name ?? ownName, shape,
            kind switch { Cell => "cell array", Struct => "struct array", Char => "text", _ => "MATLAB object" })
        {
            ColumnMajor = true,
            Complex = (flags & ComplexFlag) != 0,
        };
        if (shape.Length > StoredArray.MaxAxes)
        {
            throw new InvalidDataException($"{array.Name} has {shape.Length} axes, and the limit is {StoredArray.MaxAxes}.");
        }

        // A variable without a name is MATLAB's own.
        return kind switch
        {
            _ when array.Name.Length == 0 => [],
            Struct when array.Count > 0 => Members(array, FieldNames(Next(), Next()), Next, depth),
            Cell when array.Count > 0 => Members(array, [""], Next, depth),
            _ when (flags & LogicalFlag) != 0 => [array with { TypeName = "logical" }],
            Char when array.Count is > 0 and <= MaxCharacters => [WithText(array, Next())],
            >= FirstNumeric and < FirstNumeric + 10 =>
                [WithNumbers(array, NumericClasses[kind - FirstNumeric], Next(), matrix.End)],
            _ => [array],
        };
    }

    private string[] FieldNames(MatElement length, MatElement names) =>
        [.. bytes.Data(names).Chunk(Math.Max(1, (int)bytes.Words(length)[0]))
            .Select(name => "/" + Encoding.UTF8.GetString(name).Split('\0')[0])];

    /// <summary>The elements follow each other, each with all its fields. A cell is like one field without a name.</summary>
    private List<StoredArray> Members(StoredArray container, string[] fields, Func<MatElement> next, int depth)
    {
        if (container.Count > membersLeft / Math.Max(1, fields.Length))
        {
            return [container with { TypeName = $"{container.TypeName} past the limit of {MaxMembers:N0} cells and fields" }];
        }

        membersLeft -= container.Count * Math.Max(1, fields.Length);
        List<StoredArray>[] elements = [.. Enumerable.Range(0, (int)container.Count)
            .Select(_ => fields.SelectMany(field => ArraysIn(next(), container.Name + field, depth + 1)).ToList())];
        bool plainStruct = elements.Length == 1 && fields is not [""];
        return plainStruct ? elements[0] : [.. new MatContainer(container, elements, options).Arrays()];
    }

    private StoredArray WithText(StoredArray array, MatElement data)
    {
        var encoding = bytes.Storage(data).Bytes switch
        {
            1 => Encoding.UTF8,
            2 => bytes.BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
            _ => new UTF32Encoding(bytes.BigEndian, false),
        };
        string[] rows = Rows(encoding.GetString(bytes.Data(data)), array.Shape[0]);
        return array with { ReadText = () => rows };
    }

    private StoredArray WithNumbers(StoredArray array, NumberType type, MatElement real, long limit)
    {
        CheckedStorage(real);
        return array with
        {
            TypeName = type.Name(array.Complex),
            Number = type,
            Open = () => Unpacking.Guard($"{file.Path}: {array.Name}", Planes),
        };

        Plane[] Planes() => array.Complex ? [PlaneOf(real), PlaneOf(bytes.Element(real.Next, limit))] : [PlaneOf(real)];

        Plane PlaneOf(MatElement part)
        {
            var storage = CheckedStorage(part);
            return new Plane(new FlatData(bytes.File, part.Start, array.Lengths, storage.Bytes), storage);
        }

        NumberType CheckedStorage(MatElement part) => (Int128)array.Count * bytes.Storage(part).Bytes == part.Bytes
            ? bytes.Storage(part)
            : throw new InvalidDataException($"{array.Name} has shape {array.ShapeText}, but {part.Bytes:N0} bytes of data.");
    }
}
