using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>
/// Gives a decoder all that the live one was given, in the same order, so that the same settings give the same commands.
/// </summary>
internal static class RecordingReplay
{
    /// <param name="reader">At the start of the recording. It tells its owner of any damage.</param>
    /// <param name="decoder">A new one.</param>
    /// <param name="progress">Takes the bytes read so far.</param>
    /// <param name="cancellation">Stops between two records.</param>
    public static void Run(RecordingReader reader, ShotDecoder decoder, Action<double>? progress, CancellationToken cancellation)
    {
        while (reader.TryRead(out var record))
        {
            cancellation.ThrowIfCancellationRequested();
            switch (record.Kind)
            {
                case RecordKind.Frame:
                    decoder.Accept(record.Payload);
                    break;
                case RecordKind.Action:
                    ShotAction.Parse(record.Payload.Span).ApplyTo(decoder);
                    break;
                case RecordKind.Hole:
                    // Even if the ticks on both sides fit together, the hole may have held a stall, a bad frame or another shot.
                    decoder.Interrupt(TerminateReason.Gap);
                    break;
                default:
                    break;
            }

            progress?.Invoke(reader.Position.Offset);
        }

        decoder.Interrupt(TerminateReason.Truncated);
    }
}
