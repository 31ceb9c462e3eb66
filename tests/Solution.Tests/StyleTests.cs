using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SyndromeMonitor.Solution.Tests;

/// <summary>The rules of style that neither the formatter nor the analyzers hold.</summary>
public class StyleTests
{
    private const int MaxLineLength = 130;

    private static readonly SyntaxTree[] Sources =
    [
        .. from folder in new[] { "src", "tests", "benchmarks", "examples" }
           from file in Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
           where !file.Split(Path.DirectorySeparatorChar).Contains("obj")
           select CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: Path.GetRelativePath(Repository.PathOf(""), file)),
    ];

    [Fact]
    public void No_line_is_past_the_limit() => AssertNone(
        from source in Sources
        from line in source.GetText().Lines
        where line.Span.Length > MaxLineLength
        select $"{source.FilePath}:{line.LineNumber + 1}");

    [Fact]
    public void No_conditional_is_a_branch_of_another() =>
        AssertNone<ConditionalExpressionSyntax>(outer => IsConditional(outer.WhenTrue) || IsConditional(outer.WhenFalse));

    [Fact]
    public void A_tuple_is_assigned_from_a_tuple_only_for_a_swap() =>
        AssertNone<AssignmentExpressionSyntax>(assignment => assignment.Right is TupleExpressionSyntax values
            && assignment.Left is TupleExpressionSyntax or DeclarationExpressionSyntax
            && !IsSwap(assignment.Left, values));

    [Fact]
    public void A_declaration_sets_one_variable() => AssertNone<VariableDeclarationSyntax>(declaration =>
        declaration.Parent is not ForStatementSyntax
        && declaration.Variables.Count > 1
        && declaration.Variables.Any(variable => variable.Initializer is not null));

    private static bool IsConditional(ExpressionSyntax branch) =>
        branch is ConditionalExpressionSyntax
        || (branch is ParenthesizedExpressionSyntax inner && IsConditional(inner.Expression));

    // Or any other update of two values, of which the second needs the old first.
    private static bool IsSwap(ExpressionSyntax left, TupleExpressionSyntax values) =>
        left is TupleExpressionSyntax { Arguments: [var first, _] }
        && values.Arguments[1].DescendantNodes().Any(node => node.IsEquivalentTo(first.Expression, topLevel: false));

    private static void AssertNone<TNode>(Func<TNode, bool> breaksRule)
        where TNode : SyntaxNode => AssertNone(
        from source in Sources
        from node in source.GetRoot().DescendantNodes().OfType<TNode>()
        where breaksRule(node)
        select $"{source.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}");

    private static void AssertNone(IEnumerable<string> places)
    {
        string found = string.Join('\n', places);
        Assert.True(found.Length == 0, $"At:\n{found}");
    }
}
