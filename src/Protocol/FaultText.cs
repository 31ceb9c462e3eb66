namespace SyndromeMonitor.Protocol;

internal static class FaultText
{
    /// <summary>What happened and what would mend it, for an operator.</summary>
    public static string Explain(FaultCause cause) => cause switch
    {
        FaultCause.NotAMessage =>
            "A frame was not one MessagePack map. Send msgpack.packb({...}), or set link.framing for bare samples.",
        FaultCause.UnknownVersion => "A block's v was not 1, the only version that this monitor reads.",
        FaultCause.MissingKey => "A block lacked one of v, shot, first, dtype and data.",
        FaultCause.BadValue =>
            "A block's key was repeated or of the wrong kind: shot, first and sent are unsigned integers, data is bin, " +
            "last and lost are booleans, layout is interleaved or planar, phase is storage or readout.",
        FaultCause.UnknownDtype => "A block's dtype was not one of i8, i16, u16, i32, f32 and f64.",
        FaultCause.TooLarge => "A frame was over 16 MiB, or nested more than 16 deep. Send smaller blocks.",
        FaultCause.WrongFraming => "The frames are not of the kind that link.framing names.",
        FaultCause.PartialTick => "A block's data was no whole number of ticks. Check its dtype and the number of channels.",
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
            "A correlator was far above its mean, which hides errors. Look for pickup or crosstalk, and check input.gain.",
        FaultCause.ByteSwapped => "The samples make sense with their bytes reversed. Send them little-endian.",
        FaultCause.LateError => "An error late in the shot was likelier than the limit allows.",
        _ => "",
    };
}
