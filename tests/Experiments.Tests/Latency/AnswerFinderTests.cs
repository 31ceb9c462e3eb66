using SyndromeMonitor.Experiments.Latency;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class AnswerFinderTests
{
    // The error comes at tick 10, and the commands at ticks 5, 15, 25 and so on.
    [Theory]
    [InlineData("X5", "- X4", 1)]
    [InlineData("X5", "- X1 X1 X4", 3)]
    [InlineData("X5", "- X1 X4 X1", 3)]
    [InlineData("Y5", "- Z2 X4 X7 X7", 2)]
    [InlineData("X5", "X4", null)]
    [InlineData("X5", "- X1 X7", null)]
    public void Only_the_correction_that_leaves_nothing_of_the_error_answers_it(string error, string commands, int? answer)
    {
        Assert.True(PauliError.TryParse(error, out var injected));
        var finder = new AnswerFinder(Code.BaconShor9);
        int? found = null;
        foreach (var (index, name) in commands.Split(' ').Index().Where(item => item.Item != "-"))
        {
            Assert.True(PauliError.TryParse(name, out var pauli));
            ulong tick = 5 + (10 * (ulong)index);
            var command = new Command { Kind = CommandKind.Correct, Tick = tick, Pauli = pauli.Kind, Qubit = pauli.Qubit };
            found = finder.IsAnswer(command, injected, errorTick: 10) ? index : found;
        }

        Assert.Equal(answer, found);
    }
}
