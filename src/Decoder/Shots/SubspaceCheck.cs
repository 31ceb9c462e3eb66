using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>The verdict of the four-qubit code: the gauge, if the readout fits the subspace that the alarms led to.</summary>
internal sealed class SubspaceCheck(ShotPlan plan, DetectingStage stage, bool checksReadoutLevel) : IDecodeCheck
{
    public Command WithoutReadout(in Command bare, in TrackedErrors errors) =>
        CheckLateError(bare with { Syndrome = errors.Mark }, errors.Subspace, errors.FirstTick);

    public Command AfterReadout(in Command bare, in TrackedErrors errors)
    {
        var means = stage.Readout.Means;
        var decode = bare with { Readout = new ReadoutMeans((float)means.Z13, (float)means.Z24) };
        var (z13, z24) = stage.Readout.Positive;
        var byParity = z13 == z24 ? Syndrome.None : Syndrome.X;
        if (byParity != (errors.Subspace & Syndrome.X) && plan.Policy.ChecksParity(errors))
        {
            return decode.AsTerminate(TerminateReason.Parity);
        }

        if (checksReadoutLevel && stage.Readout.Level is not ReadoutLevel.Steady and var level)
        {
            return level == ReadoutLevel.Flipped
                ? decode.AsTerminate(TerminateReason.Parity)
                : decode.AsTerminate(TerminateReason.BadData, FaultCause.BadReadout, FaultChannel.ZPair);
        }

        // An X error counts as one on qubit 1, which leaves Z24 as it was.
        var gauge = z24 ? Gauge.PlusPlus : Gauge.MinusMinus;
        var subspace = (errors.Subspace & Syndrome.Z) | byParity;
        return CheckLateError(decode with { Gauge = gauge, Syndrome = errors.Mark | byParity }, subspace, errors.FirstTick);
    }

    // Only the Bayesian detector knows how likely it is that the state has left this subspace without an alarm.
    private Command CheckLateError(in Command decode, Syndrome subspace, ulong? errorTick)
    {
        if (stage.Detector.EstimateLateError(subspace) is not { } missed)
        {
            return decode;
        }

        double? lateError = Verdicts.Round(missed.LateError);
        if (lateError > plan.MaxLateError)
        {
            return decode.AsTerminate(TerminateReason.Syndrome, FaultCause.LateError) with
            {
                Syndrome = missed.Error,
                Probability = Verdicts.Round(missed.Probability),
                LateError = lateError,
            };
        }

        return decode with { ErrorTick = errorTick, LateError = lateError };
    }
}
