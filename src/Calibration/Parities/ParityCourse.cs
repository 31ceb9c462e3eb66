using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>The normalised signals from the start of a shot, averaged over the shots that start at one level.</summary>
/// <param name="SliceTime">In seconds.</param>
/// <param name="Means">By channel, then even and odd start, then slice. Empty where no shot starts so.</param>
internal sealed record ParityCourse(double SliceTime, double[][][] Means)
{
    private const int Points = 60;
    private const int MostShots = 5000;

    public static ParityCourse Of(StretchReader reader, ParityStage stage, InputSettings input)
    {
        var fit = stage.Fit;
        long lag = input.LagTicks.Max();
        long usual = stage.From + stage.Stretches.UsualTicks() - lag;
        int sliceTicks = (int)Math.Max(1, Math.Min(usual, Math.Max(4 * stage.From, Points * fit.Slices.Ticks)) / Points);
        long ticks = Math.Min(usual, Points * 2L * sliceTicks) + lag;

        // The fit has left out the stretches that are shorter than a slice.
        var shots = stage.Stretches.Where(stretch => stretch.End >= stage.FirstTick + fit.Slices.Ticks).Index()
            .Where(shot => shot.Item.End >= ticks).Take(MostShots).ToArray();
        var starts = shots.Select(shot => new Stretch(shot.Item.Shot, 0, ticks));
        bool isFinite = new RawLevels(reader, starts).BrokenShots == 0;
        var means = reader.Means(input, isFinite ? starts : [], sliceTicks);
        double[] Mean(int channel, int sign)
        {
            bool StartsSo(int at) => sign * fit.Parities[channel][fit.Slices.Of(shots[at].Index).First] > 0;
            int[] group = [.. Enumerable.Range(0, means.Stretches).Where(StartsSo)];
            int count = group.Length == 0 || group.Length < shots.Length / 10 ? 0 : means[channel, 0].Length;
            return [.. Enumerable.Range(0, count).Select(slice => group.Average(at => (double)means[channel, at][slice]))];
        }

        return new(sliceTicks * input.SamplePeriod, [[Mean(0, 1), Mean(0, -1)], [Mean(1, 1), Mean(1, -1)]]);
    }
}
