using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Tells a matrix's samples from the fields before them, such as LabOne's chunk;timestamp;size;fieldname.</summary>
internal static partial class RowFields
{
    private const int MaxFields = 16;

    /// <summary>The shape without those fields. Every cell from the first sample to the last must then be a number.</summary>
    public static TableShape Without(List<string> head, TableShape shape)
    {
        string[][] rows = [.. head.Skip(shape.Start).Where(shape.HasNumber).Take(2).Select(shape.Dialect.Cells)];
        string[] above = shape.Start > 0 ? shape.Dialect.Cells(Dialect.Uncommented(head[shape.Start - 1])) : [];
        int afterText = Enumerable.Range(1, MaxFields)
            .LastOrDefault(count => Array.TrueForAll(rows, row => IsText(row, count - 1)));
        int first = Math.Max(shape.Cells[0], Math.Max(afterText, HeadedFields(above)));
        int[] changing = [.. Enumerable.Range(0, first)
            .Where(cell => rows[0].ElementAtOrDefault(cell) != rows[^1].ElementAtOrDefault(cell))];
        return shape with
        {
            Cells = [.. Enumerable.Range(first, shape.Cells[^1] + 1 - first)],
            LabelCell = changing.FirstOrDefault(cell => IsText(rows[0], cell), changing.LastOrDefault()),
        };
    }

    private static bool IsText(string[] row, int cell) =>
        cell < row.Length && row[cell].Length > 1 && !TextNumber.IsNumber(row[cell]) && !TableShape.IsMissing(row[cell]);

    /// <summary>The leading cells whose headings show that they are no samples. pandas leaves that of its index empty.</summary>
    private static int HeadedFields(string[] headings) => headings is ["", _, ..] && TableShape.CountsColumns(headings.Skip(1))
        ? 1
        : headings.Take(MaxFields).TakeWhile(heading => Labels.IsShot(heading) || FieldName().IsMatch(heading)).Count();

    [GeneratedRegex("^(chunk|time_?stamp|size|length|ch|channel|index|id)$", RegexOptions.IgnoreCase)]
    private static partial Regex FieldName();
}
