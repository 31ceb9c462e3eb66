namespace SyndromeMonitor.Emulator.Tests;

public sealed class ShotFileTests : IDisposable
{
    private const int HeaderBytes = 128;
    private const int ShotBytes = 100 * 4 * sizeof(float);
    private readonly TempFolder folder = new();
    private readonly ShotFile file = new(Bench.UsualRig(), storageTicks: 100, raw: false);

    private string Output => folder.PathOf("shots.npy");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_write_leaves_the_older_file_as_it_was()
    {
        File.WriteAllText(Output, "older");

        Assert.Throws<IOException>(
            () => file.Write(Output, null, 5, new OnProgress(_ => throw new IOException()), CancellationToken.None));

        Assert.Equal([Output], Directory.GetFiles(folder.Root));
        Assert.Equal("older", File.ReadAllText(Output));
    }

    [Fact]
    public void A_cancelled_write_keeps_its_whole_shots()
    {
        using var stop = new CancellationTokenSource();
        void StopAfterTwo(double shots)
        {
            if (shots >= 2)
            {
                stop.Cancel();
            }
        }

        Assert.Equal(2UL, file.Write(Output, null, 5, new OnProgress(StopAfterTwo), stop.Token));
        Assert.Equal(HeaderBytes + 2 * ShotBytes, new FileInfo(Output).Length);
    }

    private sealed class OnProgress(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
