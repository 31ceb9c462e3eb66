using static SyndromeMonitor.Detector.Tests.TrackedShot;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm.</summary>
public class TrackerDesignTests
{
    [Fact]
    public void A_given_confidence_is_tested_at_the_believed_rates_whatever_rate_is_asked_for()
    {
        var detector = new DetectorSettings { Confidence = 0.75, FalseAlarmRate = 1e-6, ErrorRates = Rates(3, 2e-3) };
        var design = TrackerDesign.Choose(Setup(3, detector));

        Assert.Equal(0.75, design.Confidence);
        Assert.Equal(6e-3, design.Sides[0].TestedRate, 1e-12);
    }

    [Theory]
    [InlineData(3, 0, 0.9)]
    [InlineData(3, 0.025, 0.9)]
    [InlineData(9, 1e-3, 0.9)]
    [InlineData(9, 0.025, 0.6)]
    public void The_default_confidence_gives_way_only_where_it_could_not_be_reached(int qubits, double rate, double confidence) =>
        Assert.Equal(confidence, TrackerDesign.Choose(Setup(qubits, new() { ErrorRates = Rates(qubits, rate) })).Confidence, 9);

    [Fact]
    public void No_error_counts_as_rarer_than_a_fifth_of_the_average_and_Y_counts_on_both_sides()
    {
        PauliRates[] rates = [new(X: 1e-3, Y: 4e-3, Z: 0), .. new PauliRates[8]];
        var sides = TrackerDesign.Choose(Setup(9, new() { ErrorRates = rates })).Sides;

        Assert.Equal([5e-3, .. Enumerable.Repeat(1e-4, 8)], sides[0].ErrorRates.Select(rate => Math.Round(rate, 12)));
        Assert.Equal([4e-3, .. Enumerable.Repeat(1e-4, 8)], sides[1].ErrorRates.Select(rate => Math.Round(rate, 12)));
    }

    [Theory]
    [InlineData(3, 1, 1e-9)]
    [InlineData(3, 1, 1e-2)]
    [InlineData(9, 0.3, 1e-7)]
    [InlineData(9, 0.3, 1e-3)]
    public void The_summary_has_the_rate_that_was_asked_for_whatever_the_priors(int qubits, double efficiency, double rate)
    {
        foreach (double prior in new[] { 0, 1e-15, 1e-4, 0.025 })
        {
            var setup = Setup(qubits, new() { FalseAlarmRate = rate, ErrorRates = Rates(qubits, prior) }, efficiency);
            Assert.Equal(rate, TrackerDesign.Choose(setup).Summary.FalseAlarmRate, 1e-4 * rate);
        }
    }

    [Theory]
    [InlineData(10, 1e-3, 0.1)]
    [InlineData(1e-30, 1e-15, 1e-11)]
    public void For_a_rate_out_of_reach_the_summary_has_the_nearest_that_can_be_had(double asked, double least, double most) =>
        Assert.InRange(TrackerDesign.Choose(Setup(9, new() { FalseAlarmRate = asked })).Summary.FalseAlarmRate, least, most);

    [Fact]
    public void The_rows_are_the_stabilizers_with_a_threshold_for_those_that_start_even()
    {
        var setup = Setup(3, new() { Confidence = 0.75 }) with { Initial = PauliString.OfBits("100") };
        var three = TrackerDesign.Choose(setup).Summary;

        Assert.Equal(["P(Z12 = +1)", "P(Z23 = +1)"], three.RowNames);
        Assert.Equal([null, 0.25], three.Thresholds);
        Assert.Equal("P(X23·X56·X89 = +1)", TrackerDesign.Choose(Setup(9)).Summary.RowNames[3]);
    }
}
