namespace SyndromeMonitor.Emulator;

/// <summary>The corrections of one shot or of many, judged against the errors.</summary>
internal readonly record struct CorrectionScore
{
    /// <summary>The correct commands.</summary>
    public long Commands { get; init; }

    /// <summary>Those for a row or column that was right at their tick. One that takes a false one back is not false.</summary>
    public long False { get; init; }

    /// <summary>Those that the rig applied.</summary>
    public long Pulses { get; init; }

    /// <summary>The ticks from an error to the command that undid it. The X and Z parts of a Y error count apart.</summary>
    public RunningMean DelayTicks { get; init; }

    /// <summary>Whether the frame of the decode differed from the rig's own count.</summary>
    public bool FrameDiffers { get; init; }

    public CorrectionScore With(CorrectionScore more) => new()
    {
        Commands = Commands + more.Commands,
        False = False + more.False,
        Pulses = Pulses + more.Pulses,
        DelayTicks = DelayTicks.With(more.DelayTicks),
        FrameDiffers = FrameDiffers || more.FrameDiffers,
    };
}
