using System.IO.Compression;
using System.Text;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>Reads MATLAB's Level 5 MAT-files, which <c>save -v6</c>, <c>save -v7</c> and SciPy write.</summary>
internal sealed class MatFile(ArrayFile file, MatBytes bytes)
{
    private const int HeaderBytes = 128;
    private const int StartBytes = 16 << 10;
    private const int MaxNesting = 16;
    private const int MaxCellsListed = 16;
    private const int MaxCharacters = 4096;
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

    /// <summary>The header ends with the version and with "MI" as one 16-bit number, which shows the byte order.</summary>
    public static bool Recognises(InputFile input) =>
        input.Start.Length >= HeaderBytes && !input.Start.AsSpan(0, 4).Contains((byte)0)
        && input.Start.AsSpan(124..HeaderBytes) is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static void Read(InputFile input, ArrayFile file)
    {
        file.Format = "MATLAB v5";
        Unpacking.Guard(file.Path, () => AddVariables(input, file));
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
            if (element.Type == MatElement.Compressed)
            {
                var inflated = Inflated(file, plain, element, input.Options);
                new MatFile(file, inflated).Add(inflated.Element(0, long.MaxValue), name: null, depth: 0);
            }
            else
            {
                new MatFile(file, plain).Add(element, name: null, depth: 0);
            }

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

    /// <summary>Adds a variable, or a field or cell whose name its container gives.</summary>
    private void Add(MatElement matrix, string? name, int depth)
    {
        if (matrix.Type != MatElement.Matrix || depth > MaxNesting)
        {
            throw new InvalidDataException($"It holds something that is no variable, or that nests more than {MaxNesting} deep.");
        }

        file.CheckEntries();
        if (matrix.Bytes == 0)
        {
            return;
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

        if (kind == Struct && array.Count == 1)
        {
            int nameBytes = (int)bytes.Words(Next())[0];
            foreach (byte[] field in bytes.Data(Next()).Chunk(Math.Max(1, nameBytes)))
            {
                Add(Next(), $"{array.Name}/{Encoding.UTF8.GetString(field).Split('\0')[0]}", depth + 1);
            }
        }
        else if (kind == Cell && array.Count is > 0 and <= MaxCellsListed)
        {
            AddCells(array, Next, depth);
        }
        else if (array.Name.Length > 0)
        {
            // A variable without a name is MATLAB's own.
            file.Arrays.Add(kind switch
            {
                _ when (flags & LogicalFlag) != 0 => array with { TypeName = "logical" },
                Char when array.Count is > 0 and <= MaxCharacters => WithText(array, Next()),
                >= FirstNumeric and < FirstNumeric + 10 =>
                    WithNumbers(array, NumericClasses[kind - FirstNumeric], Next(), matrix.End),
                _ => array,
            });
        }
    }

    private void AddCells(StoredArray array, Func<MatElement> next, int depth)
    {
        int first = file.Arrays.Count;
        for (int cell = 1; cell <= array.Count; cell++)
        {
            Add(next(), $"{array.Name}/{cell}", depth + 1);
        }

        var cells = file.Arrays[first..];
        if (cells.Count > 0 && cells.TrueForAll(cell => cell.ReadText is not null))
        {
            file.Arrays.RemoveRange(first, cells.Count);
            file.Arrays.Add(array with { TypeName = "text", ReadText = () => [.. cells.SelectMany(cell => cell.ReadText!())] });
        }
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
