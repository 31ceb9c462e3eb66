using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>The verdict of a correcting code: its frame, unless the readout contradicts that or the tracker doubts it.</summary>
internal sealed class FrameCheck(MonitorSettings settings, SignalProcessor processor, CorrectingStage stage) : IDecodeCheck
{
    private readonly Code code = settings.Code;
    private readonly ShotSettings limits = settings.Shot;
    private readonly bool checksReadoutLevel = settings.Checks.Readout;

    public Command WithoutReadout(in Command bare, in TrackedErrors errors) => CheckDoubt(WithFrame(bare));

    public Command AfterReadout(in Command bare, in TrackedErrors errors)
    {
        var decode = WithFrame(bare);
        var readout = stage.Readout!;
        if (checksReadoutLevel && readout.Judge() is (not ReadoutLevel.Steady and var level, var silent))
        {
            return level == ReadoutLevel.Flipped
                ? decode.AsTerminate(TerminateReason.Parity)
                : decode.AsTerminate(TerminateReason.BadData, FaultCause.BadReadout, code.NameOf(silent));
        }

        // Once the frame is applied, each stabilizer must be +1.
        var minus = new ChannelSet(readout.Minus.Bits ^ code.Flipped(stage.Detector.Frame).Bits);
        foreach (var stabilizer in code.Stabilizers)
        {
            if (stabilizer.Detects == Syndrome.X && (minus & stabilizer.Channels).Count % 2 != 0)
            {
                return decode.AsTerminate(TerminateReason.Parity);
            }
        }

        return CheckDoubt(decode with { Signs = new GaugeSigns((byte)code.ZChannels.Count, (ushort)readout.Minus.Bits) });
    }

    // Pulses after the verdict's tick are left out, or the frame would depend on how early the rig reports them.
    private Command WithFrame(in Command bare)
    {
        processor.ApplyPulses(upTo: bare.Tick);
        return bare with { Frame = stage.Detector.Frame };
    }

    private Command CheckDoubt(in Command decode)
    {
        if (stage.Detector.Doubt is not { } doubt)
        {
            return decode;
        }

        double? late = Verdicts.Round(doubt.LateError);
        double? logical = Verdicts.Round(doubt.LogicalError);
        var verdict = decode;
        if (!(logical <= limits.MaxLogicalError))
        {
            verdict = decode.AsTerminate(TerminateReason.Syndrome, FaultCause.LogicalError);
        }
        else if (late > limits.MaxLateError)
        {
            verdict = decode.AsTerminate(TerminateReason.Syndrome, FaultCause.LateError);
        }

        return verdict with { LateError = late, LogicalError = logical };
    }
}
