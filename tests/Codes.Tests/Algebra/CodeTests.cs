namespace SyndromeMonitor.Codes.Tests;

public sealed class CodeTests
{
    private static readonly Code Nine = Code.BaconShor9;

    [Theory]
    [InlineData("bacon-shor-4", "Z13 Z24, X12 X34")]
    [InlineData("bit-flip-3", "Z12, Z23")]
    [InlineData("bacon-shor-9", "Z14 Z25 Z36, Z47 Z58 Z69, X12 X45 X78, X23 X56 X89")]
    public void A_stabilizer_joins_two_rows_or_two_columns(string name, string expected)
    {
        var code = Named(name);

        Assert.Equal(expected, string.Join(", ", code.Stabilizers.ToArray().Select(each => Names(code, each.Channels))));
        Assert.All(code.Channels.Index(), channel => Assert.Equal(0, code.SyndromeOf(code.Gauge(channel.Index))));
    }

    [Theory]
    [InlineData("bit-flip-3", "X1", "Z12")]
    [InlineData("bit-flip-3", "Y2", "Z12 Z23")]
    [InlineData("bit-flip-3", "Z2", "")]
    [InlineData("bacon-shor-9", "X5", "Z25 Z58")]
    [InlineData("bacon-shor-9", "Z5", "X45 X56")]
    [InlineData("bacon-shor-9", "Y9", "Z69 X89")]
    public void An_error_flips_the_channels_that_it_anticommutes_with(string name, string error, string expected) =>
        Assert.Equal(expected, Names(Named(name), Named(name).Flipped(Product(error))));

    [Fact]
    public void Each_of_27_single_errors_is_undone_by_the_correction_of_its_patterns()
    {
        Assert.Equal(27, Nine.Errors.Count);
        Assert.All(Nine.Errors.Select(error => error.Operator), error =>
        {
            var rest = error * Correction(Syndrome.X, error) * Correction(Syndrome.Z, error);

            Assert.NotEqual(0, Nine.SyndromeOf(error));
            Assert.Equal(0, Nine.SyndromeOf(rest));
            Assert.Equal(Syndrome.None, Nine.LogicalError(rest));
        });
    }

    [Theory]
    [InlineData("bit-flip-3", "X2", Syndrome.None)]
    [InlineData("bit-flip-3", "X1 Y3", Syndrome.X)]
    [InlineData("bit-flip-3", "Z1", Syndrome.None)]
    [InlineData("bacon-shor-9", "X1 X2", Syndrome.None)]
    [InlineData("bacon-shor-9", "X1 X5", Syndrome.X)]
    [InlineData("bacon-shor-9", "Z1 Z7", Syndrome.None)]
    [InlineData("bacon-shor-9", "Z1 Z8", Syndrome.Z)]
    [InlineData("bacon-shor-9", "Y1 Y9", Syndrome.Y)]
    public void The_majority_is_wrong_where_two_rows_or_two_columns_have_flipped(string name, string errors, Syndrome expected) =>
        Assert.Equal(expected, Named(name).LogicalError(Product(errors)));

    [Fact]
    public void Every_channel_and_every_stabilizer_has_a_name_for_its_faults() => Assert.All(Code.All, code =>
    {
        var singles = code.AllChannels.Members.Select(ChannelSet.Of);
        foreach (var channels in singles.Concat(code.Stabilizers.ToArray().Select(each => each.Channels)))
        {
            Assert.Equal(Names(code, channels).Replace(' ', ','), FaultChannels.Words[(int)code.NameOf(channels)]);
        }

        Assert.Equal(Enum.GetValues<FaultChannel>().Length, FaultChannels.Words.Length);
    });

    [Fact]
    public void A_product_is_written_in_the_order_of_its_qubits() => Assert.Equal("Z2 Y4 X9", $"{Product("X9 X4 Z2 Z4")}");

    private static Code Named(string name) => Code.All.Single(code => code.Name == name);

    private static string Names(Code code, ChannelSet channels) =>
        string.Join(' ', channels.Members.Select(channel => code.Channels[channel]));

    private static PauliString Correction(Syndrome kind, PauliString error) => Nine.Correction(kind, Nine.PatternOf(kind, error));

    private static PauliString Product(string names) => names.Split(' ')
        .Select(name => PauliString.On(name[1] - '0', Enum.Parse<Syndrome>(name[..1])))
        .Aggregate((left, right) => left * right);
}
