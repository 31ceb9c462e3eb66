using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Wav;

/// <summary>Reads WAV, RIFX and RF64 files as a column for each channel, with the values that SciPy gives.</summary>
internal static class WavFile
{
    public static bool Recognises(InputFile input) => input.Start.Length >= 12
        && System.Text.Encoding.Latin1.GetString(input.Start, 0, 4) is "RIFF" or "RIFX" or "RF64" or "BW64"
        && input.Start.AsSpan(8).StartsWith("WAVE"u8);

    public static void Read(InputFile input, ArrayFile file)
    {
        file.Format = "WAV";
        var header = Unpacking.Guard(file.Path, () => new WavHeader(input.Bytes, bigEndian: input.Start[3] == 'X'));
        long frames = Frames(header, input.Bytes.Length - header.DataStart, file);
        ArrayData data = new FlatData(input.Bytes, header.DataStart, [frames], header.FrameBytes);
        var type = header.Sample;
        if (type.Bytes == 3)
        {
            data = new ThreeByteData(data, type.BigEndian);
            type = type with { Bytes = 4 };
        }

        file.Arrays.AddRange(Enumerable.Range(0, header.Channels).Select(Column));
        if (header.FramesPerSecond > 0)
        {
            file.Periods.Add(new StatedPeriod(StatedPeriod.Round(1.0 / header.FramesPerSecond), true, "the WAV header"));
        }

        StoredArray Column(int index) => new($"column {index + 1}", [frames], type.Name())
        {
            Number = type,
            IsColumn = true,
            AxisNames = ["tick"],
            Open = () => [new Plane(data, type, index * type.Bytes)],
        };
    }

    /// <summary>The whole frames that are there, with a warning if the header says otherwise.</summary>
    private static long Frames(WavHeader header, long bytesLeft, ArrayFile file)
    {
        long stated = header.DataBytes / header.FrameBytes;
        long present = bytesLeft / header.FrameBytes;
        if (header.LengthFits())
        {
            return stated;
        }

        if (stated > 0 && header.DataBytes <= bytesLeft)
        {
            file.Warnings.Add(
                $"{file.Path}: {bytesLeft - header.DataBytes:N0} bytes follow the {stated:N0} ticks that its header counts, " +
                $"and are not read. If they are samples, give --dtype and --skip-bytes {header.DataStart}.");
            return stated;
        }

        file.Warnings.Add(
            $"{file.Path} was cut short or never closed: its header counts {stated:N0} ticks. The {present:N0} in it are read.");
        return present;
    }
}
