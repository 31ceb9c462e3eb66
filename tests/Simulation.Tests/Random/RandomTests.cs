using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation.Tests;

public sealed class RandomTests
{
    [Fact]
    public void Lane_functions_match_the_runtimes()
    {
        for (float fraction = -1; fraction <= 1; fraction += 1f / 512)
        {
            float positive = MathF.Pow(2, 16 * fraction - 15);
            float angle = fraction * MathF.PI / 2;
            float argument = 8 * fraction;
            var (cos, sin) = LaneMath.CosSin(Vector512.Create(angle));
            var (cosh, sinh) = LaneMath.CoshSinh(Vector512.Create(argument));
            Assert.Equal(Math.Log(positive), LaneMath.Log(Vector512.Create(positive))[3], 3e-6);
            Assert.Equal(Math.Cos(angle), cos[3], 1e-6);
            Assert.Equal(Math.Sin(angle), sin[3], 1e-6);
            Assert.Equal(Math.Cosh(argument), cosh[3], 1e-6 * Math.Cosh(argument));
            Assert.Equal(Math.Sinh(argument), sinh[3], 1e-6 * Math.Cosh(argument));
        }
    }

    [Fact]
    public void Normals_have_gaussian_tails_and_uniforms_are_even()
    {
        var lanes = new RandomLanes();
        var seeds = new SplitMix(1);
        lanes.SeedAll(ref seeds);
        Vector512<float>[] normals = new Vector512<float>[200_000];
        Vector512<float>[] uniforms = new Vector512<float>[20_000];
        lanes.Fill(normals, uniforms);
        static void AssertAbove(double expected, Vector512<float>[] values, float limit) => Records.AssertFraction(
            expected, values.Sum(value => -Vector512.Sum(Vector512.GreaterThan(value, Vector512.Create(limit)).AsInt32())),
            16 * values.Length);

        foreach (var (limit, tail) in new[] { (0f, 0.5), (1f, 0.158655), (2f, 0.0227501), (3f, 1.349898e-3), (4f, 3.16712e-5) })
        {
            AssertAbove(tail, normals, limit);
            AssertAbove(1 - tail, normals, -limit);
        }

        AssertAbove(0.95, uniforms, -0.9f);
        AssertAbove(0.25, uniforms, 0.5f);
    }
}
