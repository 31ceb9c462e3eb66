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

    private readonly PeekableStream file;
    private readonly string name;
    private readonly Action<string> warn;
    private long nextSequence;
    private long nanoseconds;
    private long warnings;
    private bool finished;

    public RecordingReader(Stream stream, string name, Action<string> warn)
    {
        file = new PeekableStream(stream);
        this.name = name;
        this.warn = warn;
        var head = file.Peek(RecordingFormat.FileHeaderBytes);
        if (RecordingFormat.TryReadFileHeader(head, out int version, out long startedMilliseconds))
        {
            if (version != RecordingFormat.Version)
            {
                file.Dispose();
                throw new InputException(
                    $"{name} is a recording of format version {version}, " +
                    $"and this program reads version {RecordingFormat.Version}. Use the release that made it, or a later one.");
            }

            bool isDate = startedMilliseconds >= 0 && startedMilliseconds < DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();
            Started = isDate ? DateTimeOffset.FromUnixTimeMilliseconds(startedMilliseconds) : null;
            file.Skip(RecordingFormat.FileHeaderBytes);
        }
    }

    /// <summary>When the monitor started, unless the file's header is damaged.</summary>
    public DateTimeOffset? Started { get; }

    /// <summary>The records known to be missing so far. What a cut took from the end cannot be known.</summary>
    public long MissingRecords { get; private set; }

    /// <summary>Whether the end record has been read.</summary>
    public bool Closed { get; private set; }

    /// <summary>How far into the file reading has come.</summary>
    public Bookmark Position => new(file.Offset, nextSequence);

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
        long from = file.Offset;
        if (!TryFindRecord(out var header))
        {
            Finish(from);
            record = default;
            return false;
        }

        var payload = file.Buffered.Slice(RecordingFormat.RecordHeaderBytes, header.Length);
        bool marked = header.Kind == RecordKind.Hole;
        long missing = header.Sequence - nextSequence + (marked ? 1 : 0);
        if (missing > 0 || file.Offset > from)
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

        file.Skip(header.RecordBytes);
        nextSequence = header.Sequence + 1;
        nanoseconds = header.Nanoseconds;
        Closed |= header.Kind == RecordKind.End;
        record = new Record(header.Kind, nanoseconds, payload);
        return true;
    }

    /// <summary>Goes to where an earlier reading of the same file stood.</summary>
    public void Seek(Bookmark place)
    {
        file.Seek(place.Offset);
        nextSequence = place.Sequence;
        Closed = false;
    }

    public void Dispose() => file.Dispose();

    private string Describe(long from, RecordHeader header, long missing, ReadOnlySpan<byte> payload)
    {
        string cause = header.Kind switch
        {
            _ when file.Offset > from => $"bytes {from} to {file.Offset - 1} are damaged or out of place",
            RecordKind.Hole => $"while recording, {Encoding.UTF8.GetString(payload[..Math.Min(200, payload.Length)])}",
            _ => $"something was cut out at byte {file.Offset}",
        };
        return missing == 0 ? $"{cause}; no record is missing there"
            : $"{missing} record(s) missing between {nanoseconds * 1e-9:F3} s and {header.Nanoseconds * 1e-9:F3} s: {cause}";
    }

    // Moves to the next record that is whole, passes both checksums and is no repeat of an earlier one.
    private bool TryFindRecord(out RecordHeader header)
    {
        while (file.Peek(RecordingFormat.RecordHeaderBytes) is { Length: >= RecordingFormat.RecordHeaderBytes } head)
        {
            if (RecordHeader.TryRead(head, out header) && header.Sequence >= nextSequence && !Closed
                && file.Peek(header.RecordBytes) is var bytes && bytes.Length >= header.RecordBytes
                && RecordingFormat.HasValidChecksum(bytes[RecordingFormat.RecordHeaderBytes..header.RecordBytes]))
            {
                return true;
            }

            var rest = file.Peek(1)[1..];
            int marker = rest.IndexOf(RecordingFormat.Marker);
            file.Skip(1 + (marker >= 0 ? marker : rest.Length - RecordingFormat.Marker.Length));
        }

        file.Skip(file.Buffered.Length);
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
        string tail = file.Offset > from ? $"; its last {file.Offset - from} bytes hold no intact record" : "";
        if (warnings > MaxWarnings)
        {
            warn($"{name}: {warnings - MaxWarnings} more holes or damaged places; {MissingRecords} records are missing in all.");
        }

        if (!Closed)
        {
            warn($"{name} is cut short, or still being written: whatever came after {nanoseconds * 1e-9:F3} s is missing{tail}.");
        }
        else if (file.Offset > from)
        {
            warn($"{name}: {file.Offset - from} bytes after the end of the recording were not read. " +
                "Give recordings as separate files.");
        }
    }

    private void Warn(string text)
    {
        if (++warnings <= MaxWarnings)
        {
            warn($"{name}: {text}.");
        }
    }
}
