namespace SyndromeMonitor.Protocol;

internal static class FaultText
{
    /// <summary>Whether the cause is a finding of the test across shots.</summary>
    public static bool IsAcrossShots(this FaultCause cause) =>
        cause is (>= FaultCause.NoSignal and <= FaultCause.ShiftedShots) or FaultCause.WrongStart or FaultCause.WrongLevel;

    /// <summary>Whether a sound rig has the odd shot with this cause, so that it is no fault.</summary>
    public static bool IsResult(this FaultCause cause) =>
        cause is FaultCause.LateError or FaultCause.LogicalError or FaultCause.BadReadout;

    /// <summary>Whether the cause lies in one key of a block, which a <see cref="BlockRefusal"/> names.</summary>
    public static bool IsOfOneKey(this FaultCause cause) =>
        cause is FaultCause.UnknownVersion or FaultCause.MissingKey or FaultCause.BadValue or FaultCause.UnknownDtype;

    /// <summary>What happened and what would mend it, for an operator.</summary>
    public static string Explain(FaultCause cause) => cause switch
    {
        FaultCause.NotAMessage =>
            "A frame was not one MessagePack map. Send msgpack.packb({...}), or set link.framing for bare samples.",
        FaultCause.UnknownVersion => "A block's v was not 1, the only version that this monitor reads.",
        FaultCause.MissingKey => "A block lacked one of v, shot, first, dtype and data.",
        FaultCause.BadValue =>
            "A block's key was repeated or of the wrong kind: shot, first and sent are whole numbers, data is bytes, " +
            "last and lost are true or false, layout is interleaved or planar, phase is storage or readout.",
        FaultCause.UnknownDtype => "A block's dtype was not one of i8, i16, u16, i32, f32 and f64.",
        FaultCause.TooLarge => "A frame was over 16 MiB, or nested more than 16 deep. Send smaller blocks.",
        FaultCause.WrongFraming => "The frames are not of the kind that link.framing names.",
        FaultCause.PartialTick =>
            "A block's data was no whole number of ticks. Check its dtype and the columns: " +
            "one for each channel of code.name, or two with I/Q.",
        FaultCause.MissingTicks =>
            "Ticks were missing. A PUB socket drops blocks when the monitor is behind; also check the rig's first.",
        FaultCause.RepeatedTicks => "Ticks came twice. A block's first counts ticks from the start of the shot.",
        FaultCause.JoinedLate => "A shot's first block never came. The rig should wait for a heartbeat before it begins a shot.",
        FaultCause.Lost => "The rig reported lost samples.",
        FaultCause.NewShot => "A shot began before the one before had ended. Mark the final block last, or wait for the verdict.",
        FaultCause.EndedEarly => "A shot ended before shot.storage or shot.readout had been seen.",
        FaultCause.PhaseOrder => "A storage block came after a readout block. Mark every block of the readout phase.",
        FaultCause.LinkFault => "The connection broke, or more than one rig was connected.",
        FaultCause.NotFinite => "A sample was NaN or infinite. Check the dtype and the readout.",
        FaultCause.OutOfRange =>
            "A sample was far outside the noise. Check input.gain, input.offset and the dtype, or raise health.max_sample.",
        FaultCause.DeadChannel =>
            "A channel was stuck or far too quiet. Check its cable, amplifier and input.gain, or lower health.min_noise.",
        FaultCause.ExcessNoise => "A channel was far too noisy. Check input.gain, input.sample_period and measurement.tau_m.",
        FaultCause.Clipping => "A channel kept hitting a rail. Attenuate it or widen the digitizer's range.",
        FaultCause.Offset => "A signal had an offset, which hides errors. Check input.offset.",
        FaultCause.CommonPickup =>
            "The signals were far more correlated than the code allows, which hides errors. Look for pickup or crosstalk, " +
            "and check input.gain.",
        FaultCause.ByteSwapped => "The samples make sense with their bytes reversed. Send them little-endian.",
        FaultCause.LateError => "An error late in the shot was likelier than the limit allows.",
        FaultCause.BadReadout =>
            "The Z channels did not read +1 or -1 in the readout. Noise or qubit errors do that to a few shots. If it is most, " +
            "check that the X tones go off at shot.storage while the Z tones stay on, and check input.gain.",
        FaultCause.RepeatedSamples =>
            "Samples came twice in one shot, as from a stuck DMA buffer. Check that the digitizer's buffers are refilled. " +
            "For a test rig that loops, set evidence.repeats = false.",
        FaultCause.NoSignal =>
            "The latest shots hold noise, but not the code's signal. Check that the tones are on and the qubits in resonance; " +
            "then input.iq_angle, input.delay, measurement.tau_m and the blocks' layout, or run `calibrate`.",
        FaultCause.SwappedChannels =>
            "Most likely these two cables are exchanged; with nine qubits, two of the stabilizers that the status shows near " +
            "0. Swap them, or their names in input.channels. Columns that have rotated, or a wrong number of them, " +
            "look the same.",
        FaultCause.SwappedPairs =>
            "The readout shows on X12 and X34, and not on Z13 and Z24. Exchange the pairs' cables, or their names in " +
            "input.channels.",
        FaultCause.WrongLayout =>
            "The columns share one signal, as when the layout is wrong. Send an array of (channel, tick) with layout " +
            "\"planar\", and one of (tick, channel) without; for a file, give --axes. Strong crosstalk or pickup " +
            "looks the same.",
        FaultCause.ShiftedShots =>
            "The storage shows the code, but the readout does not stand at +1 or -1: the shots are likely cut in the wrong " +
            "place. Check the trigger, shot.storage and shot.readout, that the X tones go off and not the Z tones, and " +
            "input.gain. A stream of bare samples that has lost a buffer must be started again.",
        FaultCause.IdenticalShot =>
            "A shot had the very samples of the one before. Check that the digitizer is armed again for each shot. " +
            "For a test rig, set evidence.identical_shots = \"allow\".",
        FaultCause.InvertedGauge =>
            "The shots start at -1 on Z13 and Z24, where encoding leaves +1, so every gauge is inverted. Change the sign of " +
            "both in input.gain; or, if a transient is to blame, set input.blank.",
        FaultCause.ShortStorage =>
            "The detector's response time is longer than the storage, so most errors go unnoticed. Check measurement.tau_m " +
            "and input.sample_period, or raise detector.false_alarm_rate; `design` helps to choose it.",
        FaultCause.WrongTauM =>
            "Check measurement.tau_m and its unit, input.sample_period and input.gain, or run `calibrate`.",
        FaultCause.UnmarkedReadout =>
            "A shot ran past shot.storage by a readout's length, and no block had phase \"readout\". So it has no gauge and no " +
            "parity check. Send the readout's ticks as blocks of their own, with that phase.",
        FaultCause.UnplannedReadout =>
            "The shots end with the Z channels standing at +1 or -1, as in a readout phase, which was taken for storage. So " +
            "they have no gauge and no parity check. Set shot.storage to where it begins; a rig marks its blocks with phase " +
            "\"readout\".",
        FaultCause.WrongColumns =>
            "The blocks hold another number of samples than their ticks need. Check code.name: a tick has 4 columns for " +
            "bacon-shor-4, 2 for bit-flip-3 and 12 for bacon-shor-9. With input.iq_angle it has twice that, I then Q of each.",
        FaultCause.BadPulse =>
            "A block's applied had a pulse that cannot be followed. List each in the block that holds its tick or an earlier " +
            "one, in the order of time, at most 256 ahead, and on a qubit of code.name. The four-qubit code takes none.",
        FaultCause.LogicalError => "A logical error was likelier than shot.max_logical_error allows.",
        FaultCause.WrongStart =>
            "The latest shots begin with a stabilizer at the wrong sign, which passes for an error in each. Check the signs in " +
            "input.gain, the encoding and, for three qubits, code.initial and the order of the cables. If a transient is to " +
            "blame, set input.blank.",
        FaultCause.WrongLevel =>
            "In the latest shots a channel has a mean that the code cannot give, which hides errors. Check input.offset and " +
            "input.gain, or run `calibrate`. Slow pickup looks the same, and so, with nine qubits, do tones that are off.",
        _ => "",
    };
}
