using System.Text;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>One intact record. Its payload is valid until the next is read.</summary>
internal readonly record struct Record(RecordKind Kind, long Nanoseconds, ReadOnlyMemory<byte> Payload);

/// <summary>A place between two records.</summary>
internal readonly record struct Bookmark(long Offset, long Sequence);

/// <summary>
/// Streams the intact records of a .smr file. Wherever records are missing, for whatever reason, it gives a
/// <see cref="RecordKind.Hole"/> and tells <c>warn</c> what is missing.
/// </summary>
internal sealed class RecordingReader : IDisposable
{
    private const int MaxWarnings = 20;

    private readonly Stream file;
    private readonly string name;
    private readonly Action<string> warn;
    private byte[] buffer = new byte[256 << 10];
    private int start, end;
    private long offset, nextSequence, nanoseconds, warnings;
    private bool finished;

    public RecordingReader(Stream file, string name, Action<string> warn)
    {
        this.file = file;
        this.name = name;
        this.warn = warn;
        var head = Peek(RecordingFormat.FileHeaderBytes);
        if (RecordingFormat.TryReadFileHeader(head, out int version, out long startedMilliseconds))
        {
            if (version != RecordingFormat.Version)
            {
                file.Dispose();
                throw new InputException(
                    $"{name} is a recording of format version {version}, and this program reads version {RecordingFormat.Version}. "
                    + "Use the release that made it, or a later one.");
            }

            bool isDate = startedMilliseconds >= 0 && startedMilliseconds < DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();
            Started = isDate ? DateTimeOffset.FromUnixTimeMilliseconds(startedMilliseconds) : null;
            Skip(RecordingFormat.FileHeaderBytes);
        }
    }

    /// <summary>When the monitor started, unless the file's header is damaged.</summary>
    public DateTimeOffset? Started { get; }

    /// <summary>The records known to be missing so far. What a cut took from the end cannot be known.</summary>
    public long MissingRecords { get; private set; }

    /// <summary>Whether the end record has been read.</summary>
    public bool Closed { get; private set; }

    /// <summary>How far into the file reading has come.</summary>
    public Bookmark Place => new(offset, nextSequence);

    /// <summary>Tells a recording by its first bytes, also where the magic number is damaged but a record follows.</summary>
    public static bool IsRecording(ReadOnlySpan<byte> head) =>
        head.StartsWith(RecordingFormat.Magic)
        || (head.IndexOf(RecordingFormat.Marker) is >= 0 and var at && RecordHeader.TryRead(head[at..], out _));

    public static RecordingReader Open(string path, Action<string> warn) =>
        new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0), path, warn);

    /// <summary>The configuration that the monitor ran with, as TOML; null if neither copy is intact.</summary>
    public static string? ReadConfiguration(string path)
    {
        using var reader = Open(path, _ => { });
        while (reader.TryRead(out var record))
        {
            if (record.Kind is RecordKind.Configuration or RecordKind.End)
            {
                return Encoding.UTF8.GetString(record.Payload.Span);
            }
        }

        return null;
    }

    public bool TryRead(out Record record)
    {
        long from = offset;
        if (!TryFindRecord(out var header))
        {
            Finish(from);
            record = default;
            return false;
        }

        var payload = buffer.AsMemory(start + RecordingFormat.RecordHeaderBytes, header.Length);
        bool marked = header.Kind == RecordKind.Hole;
        long missing = header.Sequence - nextSequence + (marked ? 1 : 0);
        if (missing > 0 || offset > from)
        {
            Warn(Describe(from, header, missing, payload.Span));
        }

        MissingRecords += missing;
        if (missing > 0 && !marked)
        {
            // The record that was found stays for the next call.
            nextSequence = header.Sequence;
            record = new Record(RecordKind.Hole, nanoseconds, default);
            return true;
        }

        Skip(header.RecordBytes);
        nextSequence = header.Sequence + 1;
        nanoseconds = header.Nanoseconds;
        Closed |= header.Kind == RecordKind.End;
        record = new Record(header.Kind, nanoseconds, payload);
        return true;
    }

    /// <summary>Goes to where an earlier reading of the same file stood.</summary>
    public void Seek(Bookmark place)
    {
        if (place.Offset >= offset && place.Offset - offset <= end - start)
        {
            Skip((int)(place.Offset - offset));
        }
        else
        {
            file.Position = place.Offset;
            offset = place.Offset;
            start = 0;
            end = 0;
        }

        nextSequence = place.Sequence;
        Closed = false;
    }

    public void Dispose() => file.Dispose();

    private string Describe(long from, RecordHeader header, long missing, ReadOnlySpan<byte> payload)
    {
        string cause = offset > from ? $"bytes {from} to {offset - 1} are damaged or out of place"
            : header.Kind == RecordKind.Hole
                ? $"while recording, {Encoding.UTF8.GetString(payload[..Math.Min(200, payload.Length)])}"
            : $"something was cut out at byte {offset}";
        return missing == 0 ? $"{cause}; no record is missing there"
            : $"{missing} record(s) missing between {nanoseconds * 1e-9:F3} s and {header.Nanoseconds * 1e-9:F3} s: {cause}";
    }

    // Moves to the next record that is whole, passes both checksums and is no repeat of an earlier one.
    private bool TryFindRecord(out RecordHeader header)
    {
        while (Peek(RecordingFormat.RecordHeaderBytes) is { Length: >= RecordingFormat.RecordHeaderBytes } head)
        {
            if (RecordHeader.TryRead(head, out header) && header.Sequence >= nextSequence && !Closed
                && Peek(header.RecordBytes) is var bytes && bytes.Length >= header.RecordBytes
                && RecordingFormat.IsSealed(bytes[RecordingFormat.RecordHeaderBytes..header.RecordBytes]))
            {
                return true;
            }

            var rest = Peek(1)[1..];
            int marker = rest.IndexOf(RecordingFormat.Marker);
            Skip(1 + (marker >= 0 ? marker : rest.Length - RecordingFormat.Marker.Length));
        }

        Skip(end - start);
        header = default;
        return false;
    }

    private void Finish(long from)
    {
        if (finished)
        {
            return;
        }

        finished = true;
        string tail = offset > from ? $"; its last {offset - from} bytes hold no intact record" : "";
        if (warnings > MaxWarnings)
        {
            warn($"{name}: {warnings - MaxWarnings} more holes or damaged places; {MissingRecords} records are missing in all.");
        }

        if (!Closed)
        {
            warn($"{name} is cut short, or still being written: whatever came after {nanoseconds * 1e-9:F3} s is missing{tail}.");
        }
        else if (offset > from)
        {
            warn($"{name}: {offset - from} bytes after the end of the recording were not read. Give recordings as separate files.");
        }
    }

    private void Warn(string text)
    {
        if (++warnings <= MaxWarnings)
        {
            warn($"{name}: {text}.");
        }
    }

    // All that is buffered: at least `count` bytes, unless the file ends first.
    private ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            byte[] target = count > buffer.Length ? new byte[count + (count >> 2)] : buffer;
            buffer.AsSpan(start..end).CopyTo(target);
            (buffer, start, end) = (target, 0, end - start);
            end += file.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
        }

        return buffer.AsSpan(start..end);
    }

    private void Skip(int count)
    {
        start = start + count;
        offset = offset + count;
    }
}
