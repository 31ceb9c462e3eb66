using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>
/// Labber keeps a trace as (tick, 1 or 2 for I and Q, shot). Beside it, NAME_t0dt has rows of start and step, and NAME_N lengths.
/// </summary>
internal static class LabberTraces
{
    private const string Steps = "_t0dt";

    public static void DescribeAll(ArrayFile file, ListedArrays listed)
    {
        foreach (var steps in file.Arrays.FindAll(array => array.Name.EndsWith(Steps, StringComparison.Ordinal)))
        {
            string name = steps.Name[..^Steps.Length];
            if (steps is not { Number: not null, Shape: [> 0, 2] or [2] })
            {
                continue;
            }

            listed.SetAside(name + "_N");
            listed.SetAside(steps.Name);
            listed.Change(name, trace => trace.Shape is [_, 1 or 2, _]
                ? trace with { AxisNames = ["tick", "iq", "shot"], HoldsOneChannel = true }
                : trace);

            // A network analyser's steps are in hertz.
            string unit = listed.Remark(name, "x, unit") ?? "";
            if (unit.Length == 0 || TimeUnits.Seconds(unit) is not null)
            {
                var step = MatrixColumns.Of(steps, steps.Shape.Length - 1, ["t0", $"{steps.Name}/dt"])[1];
                file.Arrays.Add(step with { Unit = unit, IsCoordinate = true });
                listed.Change(name, trace => trace with { Scales = [step.Name] });
            }
        }
    }
}
