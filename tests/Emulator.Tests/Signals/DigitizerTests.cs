using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

public sealed class DigitizerTests
{
    [Fact]
    public void Samples_are_scaled_rounded_and_clipped()
    {
        var digitizer = For(new() { Type = SampleType.I8, Gain = [10, -10, 10, 10], Offset = [0, 0, 100, 0] });
        var samples = MemoryMarshal.Cast<byte, sbyte>(digitizer.Convert([0.26f, 0.26f, 3, -50, -0.14f, 1, -1, 0]));
        Assert.Equal(new sbyte[] { 3, -3, 127, -128, -1, -10, 90, 0 }, samples.ToArray());
    }

    [Fact]
    public void A_planar_block_holds_channel_after_channel()
    {
        var digitizer = For(new() { Type = SampleType.I16, Layout = SampleLayout.Planar });
        var samples = MemoryMarshal.Cast<byte, short>(digitizer.Convert([1, 2, 3, 4, 5, 6, 7, 8]));
        Assert.Equal(new short[] { 1, 5, 2, 6, 3, 7, 4, 8 }, samples.ToArray());
    }

    [Theory]
    [InlineData(1, 0, SampleType.F32)]
    [InlineData(1000, 0, SampleType.I16)]
    [InlineData(1000, 32768, SampleType.U16)]
    [InlineData(1e5, 0, SampleType.F32)]
    public void The_default_dtype_holds_the_noise(double gain, double offset, SampleType expected) =>
        Assert.Equal(expected, For(new() { Gain = [gain, gain, gain, gain], Offset = [offset, offset, offset, offset] }).Type);

    [Theory]
    [InlineData(SampleType.I8, SampleLayout.Planar, 8, 0)]
    [InlineData(SampleType.I16, SampleLayout.Interleaved, 1000, -300)]
    [InlineData(SampleType.U16, SampleLayout.Planar, 1000, 32768)]
    [InlineData(SampleType.I32, SampleLayout.Interleaved, 1e7, 5)]
    [InlineData(SampleType.F32, SampleLayout.Planar, 1e-3, 0.02)]
    [InlineData(SampleType.F64, SampleLayout.Interleaved, 1, 0)]
    public void A_monitor_with_the_same_wiring_finds_the_same_syndromes(
        SampleType type, SampleLayout layout, double gain, double offset)
    {
        var rig = Bench.UsualRig(Bench.Injecting(("Z3", 20e-6))) with
        {
            Channels = [2, 0, 3, 1],
            Digitizer = new()
            {
                Type = type,
                Layout = layout,
                Gain = [gain, -gain, gain, gain],
                Offset = [offset, offset, offset, offset],
            },
        };
        var input = new InputSettings
        {
            Channels = [Channel.Z13, Channel.X12, Channel.Z24, Channel.X34],
            Gain = new(-gain, gain, gain, gain),
            Offset = offset,
        };
        var shots = new Bench(rig, Bench.UsualMonitor with { Input = input }).Run(20);
        Assert.All(shots, shot => Assert.Equal((Judgement.Caught, Syndrome.Z), (shot.Judgement, shot.Verdict?.Syndrome)));
    }

    private static Digitizer For(DigitizerSettings digitizer) =>
        new(Bench.UsualRig(new NoiseModel()) with { Digitizer = digitizer });
}
