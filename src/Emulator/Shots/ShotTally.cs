using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>Counts the results of shots.</summary>
/// <param name="timedTicks">
/// Only errors before this tick are timed. Of later ones only the quick alarms come before the storage ends, which would
/// bias the mean.
/// </param>
internal sealed class ShotTally(long timedTicks = long.MaxValue)
{
    private readonly long[] judgements = new long[Enum.GetValues<Judgement>().Length];
    private readonly long[] reasons = new long[Enum.GetValues<TerminateReason>().Length];

    public long Shots => judgements.Sum();

    public long Terminated => reasons.Sum();

    public long Decoded => Shots - Terminated - this[Judgement.Unanswered];

    /// <summary>The shots that got a fault.</summary>
    public long Faulty { get; private set; }

    /// <summary>The ticks from an X or Z error to its terminate.</summary>
    public RunningMean ResponseTicks { get; private set; }

    /// <summary>The same for Y errors, which both correlators see.</summary>
    public RunningMean YResponseTicks { get; private set; }

    /// <summary>The errors on the qubits.</summary>
    public long Errors { get; private set; }

    /// <summary>The sums of each shot's <see cref="CorrectionScore"/>.</summary>
    public CorrectionScore Corrections { get; private set; }

    /// <summary>The decodes for which <see cref="ShotResult.GaugeDiffers"/>.</summary>
    public long WrongGauges { get; private set; }

    public long this[Judgement judgement] => judgements[(int)judgement];

    public long this[TerminateReason reason] => reasons[(int)reason];

    public void Add(ShotResult result)
    {
        judgements[(int)result.Judgement]++;
        Faulty += result.Fault.Kind == FaultKind.None ? 0 : 1;
        Errors += result.Errors.Count;
        Corrections = Corrections.With(result.Corrections ?? default);
        WrongGauges += result.GaugeDiffers ? 1 : 0;
        if (result.Verdict is not { Kind: CommandKind.Terminate } verdict)
        {
            return;
        }

        reasons[(int)verdict.Reason]++;
        if (result.Judgement == Judgement.Caught && verdict is { Reason: TerminateReason.Syndrome, Cause: FaultCause.None }
            && result.Errors.FirstTick < timedTicks)
        {
            // The error comes at the start of its tick, and the alarm at the end of its own.
            long ticks = (long)verdict.Tick + 1 - result.Errors.FirstTick;
            bool isY = result.Errors.First.Kind == Syndrome.Y;
            YResponseTicks = isY ? YResponseTicks.With(ticks) : YResponseTicks;
            ResponseTicks = isY ? ResponseTicks : ResponseTicks.With(ticks);
        }
    }
}
