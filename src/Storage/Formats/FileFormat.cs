using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Formats;

/// <summary>One format of trace files: an entry in <see cref="FileFormats"/>.</summary>
/// <param name="Name">For the message that lists the formats.</param>
/// <param name="Recognises">Whether a file is of this format, judged by its content and never by its name.</param>
/// <param name="Read">
/// Lists what the file holds: sets <see cref="ArrayFile.Format"/> and adds its arrays and attributes. Code that all formats
/// share then picks the channels, axes and sample period. A damaged file gives an <see cref="InputException"/>.
/// </param>
internal sealed record FileFormat(string Name, Func<InputFile, bool> Recognises, Action<InputFile, ArrayFile> Read)
{
    /// <summary>Whether a user who insists may read it as bare samples behind a header.</summary>
    public bool MayBeRaw { get; init; }
}

/// <summary>What a format's reader is given.</summary>
/// <param name="Bytes">The open file.</param>
/// <param name="Start">Its first 64 KiB or so, or all of it if it is shorter. Never empty.</param>
/// <param name="Options">What the user says about it.</param>
internal sealed record InputFile(ByteFile Bytes, byte[] Start, TraceOptions Options)
{
    /// <summary>Whether the user gives a type, and accounts for the file's bytes by a header or by a whole shape.</summary>
    public bool InsistsOnRaw => (Options.Raw.Type ?? Options.Raw.ConfiguredType) is not null
        && (Options.Raw.HeaderBytes != 0 || Options.Raw.Shape?.Contains('-', StringComparison.Ordinal) == false);
}
