using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Tells what a column, array or attribute holds from its label, whatever its case, punctuation and unit.</summary>
internal static partial class Labels
{
    // A generator's rate may be in the same file, so not just any word may come first.
    private const string Digitizer = "(adc|daq|digiti[sz]er|scope|acq|acquisition)?";

    public static bool IsTime(string label) => TimeName().IsMatch(Plain(label));

    public static bool IsIndex(string label) => IndexName().IsMatch(Plain(label));

    public static bool IsShot(string label) => ShotName().IsMatch(Plain(label));

    public static bool IsPeriod(string label) => PeriodName().IsMatch(Plain(label));

    public static bool IsRate(string label) => RateName().IsMatch(Plain(label));

    public static bool IsPeriodOrRate(string label) => IsPeriod(label) || IsRate(label);

    public static bool IsHeadings(string label) => HeadingsName().IsMatch(Plain(label));

    private static string Plain(string label) => TimeUnits.Split(label).Name;

    [GeneratedRegex(
        "^(t|ts|times?|tlist|timestamps?|time(axis|base|vec|vector|values?|array|points)|t(axis|vec|vals)|xaxis|xvalue" +
        "|sampletimes|rel(ative)?time|zeit|temps|tiempo|tempo|seconds?)$")]
    private static partial Regex TimeName();

    [GeneratedRegex("^(|index|idx|n|no|nr|row|ticks?|samples?|sample(index|number|no)|points?|sequence|unnamed0)$")]
    private static partial Regex IndexName();

    [GeneratedRegex("^(shot|rep|repetition|segment|record|trial|trace|run|frame|acquisition)(s|index|idx|number|num|no|id)?$")]
    private static partial Regex ShotName();

    [GeneratedRegex(
        "^" + Digitizer + "(dt|delta[tx]|t(ime)?(step|interval|inc|increment)|(x|wf)?increment|xincr?|tsamp(le)?" +
        "|sampl(e|ing)(period|interval|spacing)|horiz(ontal)?interval|hresolution|abtastintervall)$")]
    private static partial Regex PeriodName();

    [GeneratedRegex(
        "^" + Digitizer + "(fs|srate|fsamp(le)?|samp(le|ling)?(rate|freq|frequency)" +
        "|samplespersec(ond)?|abtastrate)$")]
    private static partial Regex RateName();

    [GeneratedRegex("^((channel|column|row)(s|names|labels)?|names?|labels|header)$")]
    private static partial Regex HeadingsName();
}
