using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>Gains and a time scale that are right to a factor of 2, from the part of the shots that is surely storage.</summary>
/// <param name="Input">With steps that suit the time scale.</param>
/// <param name="Decay">γ of an outer channel, per tick.</param>
/// <param name="Ladders">By place in the stream.</param>
internal sealed record TripleSurvey(InputSettings Input, double Decay, BlockLadder[] Ladders)
{
    private const double MostTicks = 1 << 21;
    private const long FewestTicks = 2000;
    private const double LeastSigmas = 5;

    // The blocks' correlation times their length levels off once they outlast the signal's memory. The first blocks to reach
    // this share of that are about so long, in units of 1/γ, and scatter about as far as the gain.
    private const double ShareOfReach = 0.6;
    private const double BlockDecays = 2.2;
    private const double StepDecays = 0.08;

    public static TripleSurvey Of(StretchReader reader, MonitorSettings given, Stretch[] shots)
    {
        long End(Stretch shot) => (long?)given.StorageTicks ?? shot.End / 2;
        var middles = shots.Cut(shot => (shot.First + (Math.Min(End(shot), shot.End) / 4), End(shot))).UpTo(MostTicks);
        var levels = middles.Ticks() >= FewestTicks
            ? new RawLevels(reader, middles)
            : throw TripleRefusals.TooLittle(reader.Source, shots);
        Refusals.CheckAlive(reader.Source, levels, given.Code.ChannelCount);
        var (input, ladders) = ChannelSurvey.Of(reader, given.Input, levels, MostTicks);

        // Drift correlates all blocks alike, and drops out of the difference.
        double Memory(int rung) => ladders.Average(ladder => ladder.Neighbours(rung) - ladder.SecondNeighbours(rung));
        double Error(int rung) => ladders[0].Error(rung) * Math.Sqrt(2.0 / ladders.Length);
        int[] clear = [.. ladders[0].Rungs.Where(rung => Memory(rung) > LeastSigmas * Error(rung))];
        double Reach(int rung) => Memory(rung) * (1 << rung);
        int best = clear.Length > 0
            ? clear.First(rung => Reach(rung) >= ShareOfReach * clear.Max(Reach))
            : throw TripleRefusals.NoSignal(reader.Source);
        double decay = BlockDecays / (1 << best);
        double width = levels.Columns / ladders.Length;
        input = ChannelSurvey.Rescaled(input, _ => 0, channel => Math.Sqrt(ladders[channel].Power(best) / width));
        input = input with { Decimate = (int)Math.Clamp(StepDecays / decay, 1, 65536) };
        return new(input, decay, [.. input.Order.Select(channel => ladders[channel])]);
    }
}
