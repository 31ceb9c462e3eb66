using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Tells what a column, array or attribute holds from its label, whatever its case, punctuation and unit.</summary>
internal static partial class Labels
{
    public static bool IsTime(string label) => TimeName().IsMatch(Plain(label));

    public static bool IsIndex(string label) => IndexName().IsMatch(Plain(label));

    public static bool IsShot(string label) => ShotName().IsMatch(Plain(label));

    public static bool IsPeriod(string label) => PeriodName().IsMatch(Plain(label));

    public static bool IsRate(string label) => RateName().IsMatch(Plain(label));

    public static bool IsPeriodOrRate(string label) => IsPeriod(label) || IsRate(label);

    private static string Plain(string label) => TimeUnits.Split(label).Name;

    [GeneratedRegex(
        "^(t|ts|times?|tlist|timestamps?|time(axis|base|vector|values?)|taxis|xaxis|xvalue" +
        "|zeit|temps|tiempo|tempo|seconds?)$")]
    private static partial Regex TimeName();

    [GeneratedRegex("^(|index|idx|n|no|nr|row|ticks?|samples?|sample(index|number|no)|points?|sequence|unnamed0)$")]
    private static partial Regex IndexName();

    [GeneratedRegex("^(shot|rep|repetition|segment|record|trial|trace|run|frame|acquisition)(s|index|idx|number|num|no|id)?$")]
    private static partial Regex ShotName();

    [GeneratedRegex(
        "^(dt|delta[tx]|timestep|tinterval|tinc|x?increment|xincr?|sampl(e|ing)(period|interval)" +
        "|horizinterval|hresolution|abtastintervall)$")]
    private static partial Regex PeriodName();

    [GeneratedRegex("^(fs|srate|samp(le|ling)?(rate|freq|frequency)|abtastrate)$")]
    private static partial Regex RateName();
}
