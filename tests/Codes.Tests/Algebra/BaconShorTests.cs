namespace SyndromeMonitor.Codes.Tests;

public sealed class BaconShorTests
{
    private static readonly (string Name, ErrorMapping Mapping)[] TwoQubitErrors =
    [
        .. from first in PauliError.All
           from second in PauliError.All
           where first.Qubit < second.Qubit
           select ($"{first}{second}", BaconShor.Map(first.Operator * second.Operator)),
    ];

    [Theory]
    [InlineData("None", "X1X2 X3X4 Z1Z3 Z2Z4")]
    [InlineData("X", "X1X3 X1X4 X2X3 X2X4 Y1Y3 Y2Y4")]
    [InlineData("Y", "Y1Y4 Y2Y3")]
    [InlineData("Z", "Y1Y2 Y3Y4 Z1Z2 Z1Z4 Z2Z3 Z3Z4")]
    public void Undetectable_pairs_fall_into_the_papers_classes(string logical, string expected) => Assert.Equal(
        expected.Split(' '),
        TwoQubitErrors.Where(pair => pair.Mapping.Subspace == Syndrome.None && pair.Mapping.Logical.ToString() == logical)
            .Select(pair => pair.Name).Order(StringComparer.Ordinal));

    [Fact]
    public void The_other_36_of_54_pairs_are_detectable()
    {
        Assert.Equal(54, TwoQubitErrors.Length);
        Assert.Equal(36, TwoQubitErrors.Count(pair => pair.Mapping.Subspace != Syndrome.None));
    }

    [Theory]
    [InlineData("X1", "None", "None")]
    [InlineData("X2", "X", "None")]
    [InlineData("X3", "None", "X")]
    [InlineData("X4", "X", "X")]
    [InlineData("Z1", "None", "None")]
    [InlineData("Z2", "None", "Z")]
    [InlineData("Z3", "Z", "None")]
    [InlineData("Z4", "Z", "Z")]
    [InlineData("Y1", "None", "None")]
    [InlineData("Y2", "X", "Z")]
    [InlineData("Y3", "Z", "X")]
    [InlineData("Y4", "Y", "Y")]
    public void Single_errors_map_as_in_the_paper(string name, string gauge, string logical)
    {
        Assert.True(PauliError.TryParse(name, out var error));
        var expected = new ErrorMapping(error.Kind, Enum.Parse<Syndrome>(gauge), Enum.Parse<Syndrome>(logical));
        Assert.Equal(expected, BaconShor.Map(error.Operator));
    }

    [Fact]
    public void Encoding_gives_z_plus_and_decoding_undoes_it()
    {
        double[] input = new double[16];
        double[] expected = new double[16];
        input[0b0000] = 0.6;
        input[0b1000] = 0.8;
        expected[0b0000] = expected[0b1111] = 0.6 / Math.Sqrt(2);
        expected[0b1010] = expected[0b0101] = 0.8 / Math.Sqrt(2);
        double[] state = [.. input];

        EncodingCircuit.Encode<double>(state);
        Assert.Equal(expected, state, (a, b) => Math.Abs(a - b) < 1e-12);
        EncodingCircuit.Decode<double>(state);
        Assert.Equal(input, state, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("X0")]
    [InlineData("X10")]
    [InlineData("I1")]
    [InlineData("X12")]
    [InlineData("")]
    public void Other_names_are_no_errors(string name) => Assert.False(PauliError.TryParse(name, out _));
}
