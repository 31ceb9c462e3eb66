namespace SyndromeMonitor.Filters.Tests;

/// <summary>Drives a front end through shots as the decoder does, up to the first fault.</summary>
internal sealed class ShotReader(InputSettings input, VectorWidth width = VectorWidth.Auto, double tauM = TestRig.TauM)
{
    public const int WindowTicks = 192;

    public FrontEnd Front { get; } = new(
        input, new HealthSettings(), tauM, WindowTicks * input.SamplePeriod, width,
        new RepeatFinder(tauM / input.SamplePeriod, refuses: true, width));

    /// <summary>The latest shot's steps, for each channel.</summary>
    public List<float>[] Steps { get; } = [.. input.Code.Channels.Select(_ => new List<float>())];

    /// <summary>How many of its ticks were read.</summary>
    public int Ticks { get; private set; }

    public SignalFault Read(in RawSamples raw, int blockTicks = 100, int readoutFrom = int.MaxValue)
    {
        Array.ForEach(Steps, row => row.Clear());
        Ticks = 0;
        Front.BeginShot();
        var fault = ReadPhase(raw, Math.Min(readoutFrom, raw.Ticks), blockTicks, readout: false);
        if (!fault.Found && Ticks < raw.Ticks)
        {
            Front.BeginReadout();
            fault = ReadPhase(raw, raw.Ticks, blockTicks, readout: true);
        }

        return Front.FindByteSwap(raw, Ticks, fault.Channels) is { Found: true } swap ? swap : fault;
    }

    private SignalFault ReadPhase(in RawSamples raw, int end, int blockTicks, bool readout)
    {
        while (Ticks < end)
        {
            int count = Math.Min(end - Ticks, blockTicks - (Ticks % blockTicks));
            var signals = Front.Read(raw, Ticks, ref count, out var fault);
            var steps = readout ? Front.ReadoutSteps(signals) : signals;
            Ticks += count;
            for (int channel = 0; channel < Steps.Length; channel++)
            {
                Steps[channel].AddRange(steps[channel]);
            }

            if (fault.Found || (Front.TryEndWindow(out fault) && fault.Found))
            {
                return fault;
            }
        }

        return Front.CheckRest();
    }
}
