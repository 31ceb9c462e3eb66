using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Emulator;

namespace SyndromeMonitor.Cli.Commands.Emulate;

/// <summary>`emulate --out`: writes simulated shots to a NumPy file.</summary>
internal sealed class EmulatedFile(Invocation run, Config config, string path, string? truthPath, bool raw)
{
    private const double DefaultStorageInTauM = 200;

    public void Write(ulong shots, ulong seed)
    {
        CheckRequest();
        var rig = config.Rig(seed);
        var measurement = rig.Model.Measurement;
        long storage = rig.StorageTicks
            ?? (long)Math.Max(1, Math.Round(DefaultStorageInTauM * measurement.TauM.Mean / measurement.TickPeriod));
        var file = UserSettings.Apply(() => new ShotFile(rig, storage, raw));
        CheckFreeSpace(shots * file.BytesPerShot);
        InjectionChecks.WarnIfLate(run, rig, file.Ticks);
        InjectionChecks.WarnIfInvisible(run, rig);
        WarnIfScalingIsUnused(rig);

        ulong written;
        using (var bar = run.Progress("Writing shots", shots))
        {
            written = file.Write(path, truthPath, shots, bar, run.Cancellation);
        }

        string length = $"{Show.Count(file.Ticks)} ticks ({Show.Time(file.Ticks * measurement.TickPeriod)})";
        string truth = truthPath is null ? "" : $", and the errors to {truthPath}";
        run.Out.WriteLine($"Wrote {Show.Count(written)} {(written == 1 ? "shot" : "shots")} of {length} to {path}{truth}.");
        if (written != shots)
        {
            throw new OperationCanceledException();
        }
    }

    private void CheckRequest()
    {
        if (!path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"--out {path}: the name must end in .npy. `export` turns such a file into other formats.");
        }

        if (config.Get(FaultKeys.Faults).Any(fault => !fault.Kind.FitsFile()))
        {
            throw config.Refuse(FaultKeys.Faults, "a file can hold only faults of the samples, such as dead or no-signal");
        }

        if (raw && config.Get(FaultKeys.Faults).Any(fault => !fault.Kind.Lasts()))
        {
            throw config.Refuse(FaultKeys.Faults, "a digitizer gives no such value; leave --raw out");
        }

        if (config.Get(EmulatorKeys.Correction) == CorrectionMode.Active)
        {
            throw config.Refuse(EmulatorKeys.Correction, "no monitor sends corrections to a file; set it to \"count\"");
        }

        run.CheckOutputs(truthPath is null ? [path] : [path, truthPath]);
    }

    private void CheckFreeSpace(double bytes)
    {
        // A Windows network share is no drive, and cannot be asked.
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        double free = folder.StartsWith(@"\\", StringComparison.Ordinal) ? bytes : new DriveInfo(folder).AvailableFreeSpace;
        if (bytes > free)
        {
            throw new InputException(
                $"{path} would take {Show.Bytes(bytes)}, and {Show.Bytes(free)} are free. Lower --shots or shot.storage.");
        }
    }

    private void WarnIfScalingIsUnused(RigSettings rig)
    {
        bool scaled = rig.Digitizer.Gain!.Any(gain => gain != 1) || rig.Digitizer.Offset!.Any(offset => offset != 0);
        if (!raw && (scaled || rig.Defects.IqAngle is not null))
        {
            run.Log.Warning(
                "The file is normalised, so input.gain, input.offset and input.iq_angle do not fit it. With --raw they do.");
        }
    }
}
