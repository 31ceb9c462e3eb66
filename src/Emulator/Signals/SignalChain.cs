using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>
/// Gives records their <see cref="Defects"/>, in this order: ring-up, crosstalk, amplifier, delay, drift, I and Q.
/// The seed and the shot's number fix the result, however it is cut into calls.
/// </summary>
internal sealed class SignalChain
{
    // Keeps these draws apart from the engine's.
    private const ulong SeedMask = 0x5167_4E41_4C43_4841;
    private const int MaxLeadTicks = 1 << 17;
    private const double OpenShotInTauM = 200;

    // The drift stands still for so many ticks.
    private const int ChunkTicks = ChannelGroup.MaxTicks;
    private readonly Defects defects;
    private readonly ulong seed;
    private readonly double tickPeriod, shotTime;
    private readonly int channels, leadTicks;
    private readonly ChannelGroup[] groups;
    private readonly Leaks? leaks;
    private readonly OffsetDrift drift;
    private readonly Vector128<float>[] offsets;
    private double shotStart;
    private long tick;

    public SignalChain(RigSettings settings)
    {
        var measurement = settings.Model.Measurement;
        defects = settings.Defects;
        seed = settings.Seed ^ SeedMask;
        tickPeriod = measurement.TickPeriod;
        channels = settings.Code.ChannelCount;

        // For the drift, each shot has a slot of its own, so that it does not depend on how long the others lasted.
        shotTime = (settings.StorageTicks + settings.ReadoutTicks) * tickPeriod ?? OpenShotInTauM * measurement.TauM[0];
        int[] all = settings.Code.AllChannels.Members;
        groups = [.. all.Chunk(ChannelGroup.Width).Select(four => new ChannelGroup(settings, four))];
        leaks = defects.Crosstalk is { } matrix ? new Leaks(matrix, groups) : null;
        var random = new SplitMix(seed);
        drift = new OffsetDrift(defects, ChannelGroup.Width * groups.Length, ref random);
        offsets = new Vector128<float>[groups.Length];
        leadTicks = (int)Math.Min(MaxLeadTicks, groups.Max(group => group.MemoryTicks));
    }

    /// <summary>Fills the amplifiers and cables with the noise that comes before a shot.</summary>
    public void Begin(ulong shot)
    {
        var random = SplitMix.For(seed, shot);
        foreach (var group in groups)
        {
            group.Begin(ref random);
        }

        shotStart = (uint)shot * shotTime;
        for (tick = -leadTicks; tick < 0;)
        {
            int ticks = (int)Math.Min(ChunkTicks, -tick);
            foreach (var group in groups)
            {
                group.TakeNoise(ticks);
            }

            PassThrough(ticks);
        }
    }

    /// <summary>Turns each tick of records into as many columns, or into all their I and then all their Q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> records, Span<float> columns)
    {
        int width = defects.IqAngle is null ? channels : 2 * channels;
        while (!records.IsEmpty)
        {
            int ticks = Math.Min(records.Length / channels, ChunkTicks - (int)(tick % ChunkTicks));
            for (int index = 0; index < groups.Length; index++)
            {
                groups[index].Take(records, ticks);
                if (tick % ChunkTicks == 0)
                {
                    offsets[index] = drift.At(ChannelGroup.Width * index, shotStart + (tick * tickPeriod));
                }
            }

            PassThrough(ticks);
            for (int index = 0; index < groups.Length; index++)
            {
                groups[index].Give(columns, ticks, offsets[index]);
            }

            records = records[(ticks * channels)..];
            columns = columns[(ticks * width)..];
        }
    }

    private void PassThrough(int ticks)
    {
        if (!defects.LeaksAfterDelay)
        {
            leaks?.Mix(ticks);
        }

        foreach (var group in groups)
        {
            group.AmplifyAndDelay(tick, ticks);
        }

        if (defects.LeaksAfterDelay)
        {
            leaks?.Mix(ticks);
        }

        tick += ticks;
    }
}
