namespace SyndromeMonitor.Filters.Tests;

public class PrefixScanTests
{
    [Fact]
    public void The_scan_gives_the_numbers_of_its_worked_example()
    {
        float[] x = new float[16];
        float[] y = new float[16];
        x[0] = x[8] = 4096;
        var scan = new PrefixScan<Lanes128>(0.5);

        var gathered = scan.Gather(Tile<Lanes128>.Load(ref x[0], 0).Transpose());
        Lanes128 spread = gathered.D;
        Lanes128 unused = default;
        Lanes128 carry = default;
        scan.Spread(ref spread, ref unused);
        scan.Finish(gathered, spread, ref carry, out _).Transpose().Store(ref y[0], 0);

        Assert.Equal([512, 32, 514, 32.125f], y.Where((_, tick) => tick % 4 == 3));
        Assert.Equal([4096, 256, 4112, 257], y.Where((_, tick) => tick % 4 == 0));
    }
}
