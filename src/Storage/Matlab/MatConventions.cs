using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>MAT-files have no attributes, so writers say such things through variables.</summary>
internal static partial class MatConventions
{
    public static void Apply(ArrayFile file)
    {
        // Such as dt = '50 ns'.
        foreach (var array in file.Arrays.Where(array => array.ReadText is not null && Labels.IsPeriodOrRate(array.Leaf)))
        {
            string owner = array.Group.TrimEnd('/');
            file.Remarks.AddRange(array.ReadText!().Distinct().Select(text => new Remark(owner, array.Leaf, [text])));
        }

        // A struct of settings speaks for the whole file, unless a period is stated elsewhere, nearer to the samples.
        var periods = file.Arrays.FindAll(array => array is { Number: not null, Count: 1 } && Labels.IsPeriodOrRate(array.Leaf));
        if (periods.TrueForAll(array => Settings().IsMatch(array.Group)))
        {
            file.Periods.AddRange(periods.Select(
                array => StatedPeriod.FromLabel(array.Leaf, array.ReadScalar(), null, array.Name)));
        }

        // PicoScope names its channels by letter, which gives them an order.
        if (file.Arrays.Exists(array => array.Name == "Tinterval"))
        {
            var lettered = file.Arrays.FindAll(IsLettered);
            file.Arrays.RemoveAll(IsLettered);
            file.Arrays.AddRange(lettered.OrderBy(array => array.Name[0]).Select(array => array with { IsColumn = true }));
        }
    }

    private static bool IsLettered(StoredArray array) => array is { Name: [>= 'A' and <= 'H'], IsVector: true, Count: > 1 };

    [GeneratedRegex("^(par|params?|parameters|settings|cfg|config|meta|metadata|info|header)/$", RegexOptions.IgnoreCase)]
    private static partial Regex Settings();
}
