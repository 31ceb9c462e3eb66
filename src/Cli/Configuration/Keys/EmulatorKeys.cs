using System.Globalization;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class EmulatorKeys
{
    public static readonly Section Section = new(
        "emulator", 80,
        "The emulated rig. It also follows [input], [measurement], [shot], [link] and [noise], so that it suits the monitor.");

    private static readonly RigSettings Defaults = new();

    public static readonly Key<int> BlockTicks = Key.Of(
        "emulator.block_ticks", Values.Integer(1, 200_000), Defaults.BlockTicks,
        "The ticks in each block (message) that it sends.");

    public static readonly Key<SampleType?> Dtype = Key.Optional(
        "emulator.dtype", Values.Choice<SampleType>(), SampleType.I16,
        "How samples are sent. By default i16 or u16 where input.gain and input.offset suit one, else f32.");

    public static readonly Key<SampleLayout> Layout = Key.Of(
        "emulator.layout", Values.Choice<SampleLayout>(), Defaults.Digitizer.Layout,
        "The order of a block's samples: tick after tick, or channel after channel.");

    public static readonly Key<Pace> Pace = Key.Of(
        "emulator.pace", Values.Choice<Pace>(), new RigRunOptions().Pace,
        "Whether blocks are sent in real time, or as fast as possible.");

    public static readonly Key<PulseSequence> Sequence = Key.Of(
        "emulator.sequence", Values.Choice<PulseSequence>(), Defaults.Sequence,
        "Whether the rig ends the storage by itself at shot.storage, or only when the monitor's command arrives.");

    public static readonly Key<CorrectionMode> Correction = Key.Of(
        "emulator.correction", Values.Choice<CorrectionMode>(), Defaults.Correction,
        "For a correcting code: whether the rig only counts correct commands, or applies each as a pulse and reports it.");

    public static readonly Key<double> PulseDelay = Key.Of(
        "emulator.pulse_delay", Values.Time(0, 1), 0,
        "For active correction: the time from a correct command's tick to its pulse, unless the command arrives later still.");

    public static readonly Key<bool> AwaitVerdict = Key.Of(
        "emulator.await_verdict", Values.Flag, new RigRunOptions().AwaitVerdict,
        "Whether each shot waits for the verdict on the one before.");

    public static readonly Key<double> ShotPeriod = Key.Of(
        "emulator.shot_period", Values.Time(0, 3600), new RigRunOptions().ShotPeriod,
        "The least time from one shot's start to the next. The rig sleeps in between.");

    public static readonly Key<ulong> FirstShot = Key.Of(
        "emulator.first_shot", ShotNumber(), 0UL, "The number of the first shot, to try counters near 2^32 and 2^64.");

    public static readonly Rule PulsesNeedCorrections = new(config =>
    {
        bool active = config.Get(Correction) == CorrectionMode.Active;
        if (active && !config.Code.Corrects)
        {
            throw config.Refuse(Correction, $"{config.Code} only detects errors, so there is nothing to apply");
        }

        if (!active && config.Get(PulseDelay) > 0)
        {
            throw config.Refuse(PulseDelay, "the rig applies pulses only with emulator.correction = \"active\"");
        }
    });

    /// <summary>A rig that sends what a monitor with this configuration expects.</summary>
    public static RigSettings Rig(this Config config, ulong seed)
    {
        var monitor = config.Monitor();
        double[] offsets = config.Get(InputKeys.Offset);
        double[] gains = config.Get(InputKeys.Gain);
        double[] ByColumn(double[] ofI, double[] ofQ) =>
            monitor.Input.IqAngle is null ? ofI : [.. ofI.Zip(ofQ).SelectMany(pair => new[] { pair.First, pair.Second })];
        return new RigSettings
        {
            Model = config.Simulation(),
            Seed = seed,
            Channels = monitor.Input.Order,
            Defects = config.Defects(),
            Digitizer = new DigitizerSettings
            {
                Type = config.Get(Dtype),
                Layout = config.Get(Layout),
                Offset = ByColumn(offsets, config.Get(InputKeys.OffsetQ) ?? offsets),
                Gain = ByColumn(gains, gains),
            },
            BlockTicks = config.Get(BlockTicks),
            StorageTicks = (long?)monitor.StorageTicks,
            ReadoutTicks = (long)monitor.ReadoutTicks,
            Sequence = config.Get(Sequence),
            Correction = config.Get(Correction),
            PulseDelayTicks = (long)Math.Round(config.Get(PulseDelay) / monitor.Input.SamplePeriod),
            Faults = config.FaultRequests(),
            FaultProbability = config.Get(FaultKeys.Probability),
            FaultyShots = config.FaultyShots(),
        };
    }

    public static RigRunOptions RigRun(this Config config) => new()
    {
        Pace = config.Get(Pace),
        AwaitVerdict = config.Get(AwaitVerdict),
        ShotPeriod = config.Get(ShotPeriod),
        FirstShot = config.Get(FirstShot),
    };

    // TOML's integers end at 2^63 - 1, so larger numbers are written as text.
    private static ValueKind<ulong> ShotNumber()
    {
        const string Expected = "a whole number from 0 to 2^64 - 1, in quotes from 2^63 on";
        static ulong Read(object raw) =>
            raw is long or string && ulong.TryParse($"{raw}", NumberStyles.None, CultureInfo.InvariantCulture, out ulong number)
                ? number
                : throw new FormatException($"it must be {Expected}");
        return new(Expected, Read, number => number <= long.MaxValue ? $"{number}" : $"\"{number}\"");
    }
}
