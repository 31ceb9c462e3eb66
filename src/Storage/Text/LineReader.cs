using System.Text;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Reads lines that end in LF, CR LF or CR, without making a string of each.</summary>
internal sealed class LineReader(ByteFile file, Encoding encoding) : IDisposable
{
    public const int MaxLineChars = 4 << 20;
    private const int MaxQuotedChars = 256;
    private readonly StreamReader reader = new(
        new ByteStream(file, 0, file.Length), encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);
    private char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private bool afterReturn;

    /// <summary>Of the latest line, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the file ends within the latest line.</summary>
    public bool LacksEnd { get; private set; }

    public double FractionRead => (double)reader.BaseStream.Position / reader.BaseStream.Length;

    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            var held = buffer.AsSpan(start, end - start);
            int length = held.IndexOfAny('\n', '\r');
            bool inQuotes = length > 0 && held[..length].Count('"') % 2 == 1;
            bool wantsMore = length < 0 || (inQuotes && held.Length < length + MaxQuotedChars);
            if ((wantsMore && Fill()) || (inQuotes && JoinQuoted(length)))
            {
                continue;
            }

            held = buffer.AsSpan(start, end - start);
            bool restOfLineEnd = afterReturn && held is ['\n', ..];
            afterReturn = length >= 0 && held[length] == '\r';
            start = length < 0 ? end : start + length + 1;
            if (!restOfLineEnd)
            {
                line = (length < 0 ? held : held[..length]).Trim("\uFEFF\0\x1A\f");
                Number++;
                LacksEnd = length < 0;
                return !held.IsEmpty;
            }
        }
    }

    public void Dispose() => reader.Dispose();

    /// <summary>A spreadsheet's cell may hold a line break between quotes, which becomes a space.</summary>
    private bool JoinQuoted(int length)
    {
        var held = buffer.AsSpan(start, Math.Min(end - start, length + MaxQuotedChars));
        int open = held[..length].LastIndexOf('"');
        int close = held[length..].IndexOf('"');
        var broken = held.Slice(length, Math.Max(0, close));
        bool isCell = (open == 0 || held[open - 1] is ',' or ';' or '\t') && close > 0
            && held[(length + close + 1)..] is [] or [',' or ';' or '\t' or '\r' or '\n', ..];
        if (isCell)
        {
            broken.Replace('\r', ' ');
            broken.Replace('\n', ' ');
        }

        return isCell;
    }

    private bool Fill()
    {
        Array.Copy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        if (end >= MaxLineChars)
        {
            throw new InputException(
                $"{file.Name}, line {Number + 1}: " +
                $"it is past the limit of {MaxLineChars:N0} characters. Save one tick on each line.");
        }

        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * end);
        }

        int count = reader.Read(buffer, end, buffer.Length - end);
        end += count;
        return count > 0;
    }
}
