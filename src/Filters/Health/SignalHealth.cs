using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Filters;

/// <summary>
/// Holds the latest normalised ticks and checks them. Ticks are counted off into chunks, and chunks into windows, from the start
/// of the phase, so that no finding depends on how the rig cuts its blocks.
/// </summary>
internal sealed class SignalHealth
{
    private const int History = 32;
    private readonly Code code;
    private readonly VectorWidth width;
    private readonly int chunkTicks, groupCount;

    // The present chunk, after the last ticks of the one before.
    private readonly Signals held;
    private int filled;
    private bool hasHistory, inReadout;
    private ChannelSet channels;
    private PerGroup<Moments> chunk;

    // The present window.
    private PerGroup<GroupHealth> groups;
    private int ticksInWindow;
    private bool repeated;

    /// <param name="code">Whose channels these are.</param>
    /// <param name="settings">The user's limits.</param>
    /// <param name="noiseVariance">τm/dt: the variance of a tick's white noise.</param>
    /// <param name="windowTicks">About how long a stretch each check covers.</param>
    /// <param name="width">The code path.</param>
    public SignalHealth(Code code, HealthSettings settings, PerChannel noiseVariance, double windowTicks, VectorWidth width)
    {
        this.code = code;
        this.width = width.Resolve();
        windowTicks = Math.Clamp(windowTicks, 64, 1 << 20);
        chunkTicks = Math.Min(Signals.MaxChunk, (int)Math.Ceiling(windowTicks / 64) * 64);
        WindowTicks = chunkTicks * Math.Max(1, (int)Math.Round(windowTicks / chunkTicks));
        held = Signals.Allocate(code.ChannelCount);
        groupCount = ChannelGroups.CountFor(code.ChannelCount);
        for (int group = 0; group < groupCount; group++)
        {
            groups[group] = new GroupHealth(new HealthLimits(code, group, settings, noiseVariance));
        }

        Begin(readout: false);
    }

    public int WindowTicks { get; }

    /// <summary>Null where the evidence checks are off.</summary>
    public RepeatFinder? Repeats { get; init; }

    /// <summary>How many more ticks the present chunk takes.</summary>
    public int Room => chunkTicks - filled;

    /// <summary>The moments of the present chunk, to which whoever fills <see cref="Next"/> adds those ticks.</summary>
    public ref PerGroup<Moments> Chunk => ref chunk;

    public void Begin(bool readout)
    {
        inReadout = readout;
        channels = readout ? code.ZChannels : code.AllChannels;
        filled = 0;
        hasHistory = false;
        ticksInWindow = 0;
        repeated = false;
        for (int group = 0; group < groupCount; group++)
        {
            chunk[group] = new Moments();
            groups[group].Channels = channels.Within(group);
            groups[group].BeginWindow();
        }

        if (!readout)
        {
            Repeats?.BeginShot();
        }
    }

    /// <summary>Where the next ticks are to be put.</summary>
    public Signals Next(int count) => held.Slice(History + filled, count);

    /// <summary>Takes the ticks put in <see cref="Next"/>, and returns how many precede the first impossible sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Admit(Signals ticks, out SignalFault fault)
    {
        fault = default;
        bool sound = groups[0].IsSound(chunk[0]) && (groupCount == 1 || LaterGroupsAreSound());
        int count = sound ? ticks.Length : FindImpossible(ticks, out fault);
        filled += count;
        return count;
    }

    /// <summary>Closes the chunk if it is full. True if that ended a window, which was then checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryEndWindow(out SignalFault fault)
    {
        fault = default;
        return filled >= chunkTicks && (groupCount == 1 ? EndChunkOfOneGroup(out fault) : EndChunkOfGroups(out fault));
    }

    /// <summary>Checks what there is of the last window of a phase.</summary>
    public SignalFault CheckRest()
    {
        // A channel that stuck just before the end still makes the shot unsafe.
        var fault = filled > 0 || hasHistory ? CheckLatest() : default;
        if (filled > 0)
        {
            CloseChunk(groupCount);
        }

        return fault.Found || ticksInWindow == 0 ? fault : CheckWindow(groupCount, (float)ticksInWindow / WindowTicks);
    }

    /// <summary>Looks for a fault behind an alarm that came <paramref name="ticksAgo"/> before the latest tick.</summary>
    /// <param name="ticksAgo">Counts back inside the present chunk.</param>
    /// <param name="loud">The channels that were louder than usual, even if within the limits.</param>
    public SignalFault CheckAlarm(int ticksAgo, out ChannelSet loud)
    {
        SignalFault inFew = default;
        SignalFault inMore = default;
        loud = default;
        for (int group = 0; group < groupCount; group++)
        {
            var limits = groups[group].Limits;
            var measured = groups[group].Channels;
            var few = Recent(group, filled - ticksAgo, HealthLimits.StuckTicks);
            loud |= (limits.Loud(few, 2) & measured).OutOf(group);
            inFew = Clearer(inFew, limits.CheckRecent(few, measured), group);
            inMore = Clearer(inMore, limits.CheckRecent(Recent(group, filled - ticksAgo, History), measured), group);
        }

        return inFew.Found ? inFew : inMore;
    }

    /// <summary>The channels that are too quiet to be alive, or have over <paramref name="factor"/> times their power.</summary>
    public ChannelSet Implausible(in PerGroup<Moments> moments, float factor)
    {
        ChannelSet found = default;
        for (int group = 0; group < groupCount; group++)
        {
            var limits = groups[group].Limits;
            found |= (limits.Loud(moments[group], factor) | limits.Quiet(moments[group])).OutOf(group);
        }

        return found;
    }

    public ChannelLevel Level(int channel) => groups[channel / ChannelGroups.Size].Level(channel % ChannelGroups.Size);

    // Of the fault so far and a group's, the one that names the cause better.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SignalFault Clearer(SignalFault soFar, SignalFault inGroup, int group) =>
        inGroup.Found && HealthLimits.Precedes(inGroup.Cause, soFar.Cause)
            ? inGroup with { Channels = inGroup.Channels.OutOf(group) }
            : soFar;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LaterGroupsAreSound()
    {
        bool sound = true;
        for (int group = 1; group < groupCount; group++)
        {
            sound &= groups[group].IsSound(chunk[group]);
        }

        return sound;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool EndChunkOfOneGroup(out SignalFault fault) => EndChunk(1, out fault);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool EndChunkOfGroups(out SignalFault fault) => EndChunk(groupCount, out fault);

    // The count of groups is passed down so that, where it is the constant 1, the compiler drops the loops.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndChunk(int count, out SignalFault fault)
    {
        fault = default;
        CloseChunk(count);
        if (ticksInWindow < WindowTicks)
        {
            return false;
        }

        fault = CheckWindow(count, share: 1);
        if (fault.Found && CheckLatest() is { Cause: FaultCause.DeadChannel } stuck)
        {
            // A channel that stuck in mid-window looks like an offset or a rail over the whole of it.
            fault = stuck;
        }

        NextWindow(count);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SignalFault CheckWindow(int count, float share)
    {
        SignalFault fault = default;
        for (int group = 0; group < count; group++)
        {
            fault = Clearer(fault, groups[group].CheckWindow(share), group);
        }

        return fault.Found || !repeated ? fault : new SignalFault(FaultCause.RepeatedSamples);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private SignalFault CheckLatest()
    {
        SignalFault fault = default;
        for (int group = 0; group < groupCount; group++)
        {
            var latest = Recent(group, filled, HealthLimits.SurelyStuckTicks);
            var found = groups[group].Limits.Check(latest, clipped: default, dropouts: default, share: 0, groups[group].Channels);
            fault = Clearer(fault, found, group);
        }

        return fault;
    }

    private Moments Recent(int group, int end, int count)
    {
        count = Math.Min(count, hasHistory ? end + History : end);
        return Moments.Of(held.Group(group).Slice(History + end - count, count), width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NextWindow(int count)
    {
        ticksInWindow = 0;
        repeated = false;
        for (int group = 0; group < count; group++)
        {
            ref var health = ref groups[group];
            if (!inReadout)
            {
                health.KeepLevels();
            }

            health.BeginWindow();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseChunk(int count)
    {
        ticksInWindow += chunk[0].Count;
        for (int group = 0; group < count; group++)
        {
            var rows = held.Group(group);
            ref var moments = ref chunk[group];
            groups[group].AddChunk(rows.Slice(History, filled), moments);
            if (Repeats is not null)
            {
                int start = hasHistory ? 0 : History;
                repeated |= Repeats.Scan(held.Slice(start, History + filled - start), group, groups[group].Channels);
            }

            moments = new Moments();
            ref float first = ref rows.Row(0);
            ref float last = ref Unsafe.Add(ref first, filled);
            KeepHistory(ref last, ref first, 0);
            KeepHistory(ref last, ref first, Signals.Stride);
            KeepHistory(ref last, ref first, 2 * Signals.Stride);
            KeepHistory(ref last, ref first, 3 * Signals.Stride);
        }

        filled = 0;
        hasHistory = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void KeepHistory(ref float from, ref float to, nuint row)
    {
        var early = Vector512.LoadUnsafe(ref from, row);
        var late = Vector512.LoadUnsafe(ref from, row + (History / 2));
        early.StoreUnsafe(ref to, row);
        late.StoreUnsafe(ref to, row + (History / 2));
    }

    private int FindImpossible(Signals ticks, out SignalFault fault)
    {
        for (int n = 0; n < ticks.Length; n++)
        {
            for (int channel = 0; channel < code.ChannelCount; channel++)
            {
                float sample = ticks[channel][n];
                float largest = groups[channel / ChannelGroups.Size].Limits.LargestSample[channel % ChannelGroups.Size];
                if (channels.Contains(channel) && !(Math.Abs(sample) <= largest))
                {
                    fault = SignalFault.On(float.IsFinite(sample) ? FaultCause.OutOfRange : FaultCause.NotFinite, channel);
                    return n;
                }
            }
        }

        fault = default;
        return ticks.Length;
    }
}
