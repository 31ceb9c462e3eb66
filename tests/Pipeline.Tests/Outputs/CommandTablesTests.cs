using SyndromeMonitor.Pipeline.Outputs;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Tests.Outputs;

public sealed class CommandTablesTests
{
    [Fact]
    public void Each_command_goes_to_its_own_table_and_a_verdict_counts_only_its_own_corrections()
    {
        using var folder = new TempFolder();
        VerdictFile Open(string name, VerdictColumn[] columns) =>
            new(File.Create(folder.PathOf(name)), VerdictForm.Csv, columns, samplePeriod: 0.5, _ => { });
        var correct = new Command { Kind = CommandKind.Correct, Shot = 7, Tick = 3, Pauli = Syndrome.Y, Qubit = 1 };
        var decode = new Command { Kind = CommandKind.Decode, Shot = 7 };

        using (var verdicts = Open("verdicts", VerdictColumns.Correcting))
        using (var corrections = Open("corrections", VerdictColumns.Corrections))
        {
            var tables = new CommandTables(verdicts, corrections);
            Command[] commands = [correct, default, decode with { Kind = CommandKind.Readout }, correct, decode, decode];
            Array.ForEach(commands, command => tables.Post(command));
        }

        Assert.Equal(["corrections", "2", "0"], File.ReadLines(folder.PathOf("verdicts")).Select(line => line.Split(',')[^1]));
        Assert.Equal(
            ["cmd,shot,tick,pauli,qubit,time", "correct,7,3,Y,1,1.5", "correct,7,3,Y,1,1.5"],
            File.ReadLines(folder.PathOf("corrections")));
    }
}
