using System.Buffers.Binary;
using System.Text;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>Reads MATLAB's Level 4 MAT-files, as PicoScope writes them: matrices, each after five integers and a name.</summary>
internal static class Mat4File
{
    private const int NumbersBytes = 20;
    private const int MaxNameBytes = 256;
    private const int Numeric = 0;
    private const int Text = 1;

    private static readonly NumberType[] Types = [new('f', 8), new('f', 4), new('i', 4), new('i', 2), new('u', 2), new('u', 1)];

    /// <summary>There is no signature, but bare samples do not make a header that ends in a name.</summary>
    public static bool Recognises(InputFile input) => Parse(input.Start) is { } first && char.IsAsciiLetter(first.Name[0])
        && first.Name.All(c => c is >= ' ' and <= '~');

    public static void Read(InputFile input, ArrayFile file)
    {
        file.Format = "MATLAB v4";
        byte[] start = new byte[NumbersBytes + MaxNameBytes];
        for (long at = 0; at < input.Bytes.Length;)
        {
            var header = Parse(start.AsSpan(0, input.Bytes.ReadSome(at, start))) ?? throw new InputException(
                $"{file.Path} is MATLAB v4, but is damaged or cut short: no variable begins at byte {at:N0}.");
            long data = at + header.Bytes;
            Int128 end = data + (Int128)header.Rows * header.Columns * header.Type.Bytes * (header.Complex ? 2 : 1);
            if (end > input.Bytes.Length)
            {
                throw new InputException(
                    $"{file.Path} is MATLAB v4, but is cut short: it ends at byte {input.Bytes.Length:N0}, " +
                    $"and {header.Name} at byte {end:N0}.");
            }

            file.Arrays.Add(Variable(header, input.Bytes, data));
            file.CheckEntries();
            at = (long)end;
        }

        MatConventions.Apply(file);
    }

    private static StoredArray Variable(Header header, ByteFile bytes, long data)
    {
        var type = header.Type;
        var array = new StoredArray(header.Name, [header.Rows, header.Columns], header.Kind == Text ? "text" : "sparse matrix")
        {
            ColumnMajor = true,
        };
        return header.Kind switch
        {
            Numeric => array with
            {
                TypeName = type.Name(header.Complex),
                Number = type,
                Complex = header.Complex,
                Open = () => header.Complex ? [Part(0), Part(1)] : [Part(0)],
            },
            Text when array.Count is > 0 and <= MatFile.MaxCharacters => array with { ReadText = ReadText },
            _ => array,
        };

        // All real parts come before the imaginary ones.
        Plane Part(int index) =>
            new(new FlatData(bytes, data + index * array.Count * type.Bytes, array.Lengths, type.Bytes), type);

        // Characters are stored as numbers of any type.
        string[] ReadText()
        {
            byte[] stored = new byte[array.Count * type.Bytes];
            byte[] codes = new byte[array.Count * sizeof(char)];
            bytes.Read(data, stored);
            SampleCopy.For(type, SampleType.U16)(stored, type.Bytes, codes, sizeof(char), (int)array.Count);
            return MatFile.Rows(Encoding.Unicode.GetString(codes), header.Rows);
        }
    }

    /// <summary>The first integer's decimal digits are the byte order, 0, the type of number and the kind of matrix.</summary>
    private static Header? Parse(ReadOnlySpan<byte> start)
    {
        if (start.Length < NumbersBytes)
        {
            return null;
        }

        bool bigEndian = start[3] != 0;
        int[] numbers = [.. start[..NumbersBytes].ToArray().Chunk(4).Select(word =>
            bigEndian ? BinaryPrimitives.ReadInt32BigEndian(word) : BinaryPrimitives.ReadInt32LittleEndian(word))];
        int code = numbers[0] - (bigEndian ? 1000 : 0);
        if (numbers is not [_, >= 0 and var rows, >= 0 and var columns, 0 or 1, > 1 and <= MaxNameBytes and var nameBytes]
            || code is < 0 or >= 60 || code % 10 > 2 || start.Length < NumbersBytes + nameBytes)
        {
            return null;
        }

        var name = start.Slice(NumbersBytes, nameBytes);
        var type = Types[code / 10] with { BigEndian = bigEndian };
        return name.IndexOf((byte)0) is > 0 and var length
            ? new Header(Encoding.Latin1.GetString(name[..length]), rows, columns, type, numbers[3] == 1, code % 10)
            {
                Bytes = NumbersBytes + nameBytes,
            }
            : null;
    }

    private sealed record Header(string Name, long Rows, long Columns, NumberType Type, bool Complex, int Kind)
    {
        public int Bytes { get; init; }
    }
}
