using System.Reflection;
using System.Text.RegularExpressions;
using PublicApiGenerator;

namespace SyndromeMonitor.Solution.Tests;

public partial class PublicApiTests
{
    private static readonly string[] LibraryNames = ["Codes", "Protocol", "Filters", "Detector", "Decoder"];

    public static TheoryData<string> Libraries => [.. LibraryNames];

    /// <summary>
    /// Programs written against a release must keep working, so lines may be added to these files and never taken out.
    /// </summary>
    [Theory]
    [MemberData(nameof(Libraries))]
    public void The_public_API_is_the_checked_in_one(string library)
    {
        string path = Repository.PathOf($"src/{library}/PublicApi.txt");
        var options = new ApiGeneratorOptions { IncludeAssemblyAttributes = false, TreatRecordsAsClasses = false };
        string actual = Assembly.Load($"SyndromeMonitor.{library}").GeneratePublicApi(options).ReplaceLineEndings("\n") + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, actual);
        }

        Assert.Equal(File.ReadAllText(path), actual);
    }

    [Theory]
    [InlineData("Protocol", "FaultCause FaultChannel SampleType Syndrome")]
    [InlineData("Filters", "Channel PerChannel PerPair")]
    public void A_compiled_program_finds_each_type_in_the_library_that_it_was_released_in(string library, string types)
    {
        var assembly = Assembly.Load($"SyndromeMonitor.{library}");

        Assert.All(types.Split(' '), type => Assert.Equal(
            typeof(Syndrome).Assembly, assembly.GetType($"SyndromeMonitor.{library}.{type}")?.Assembly));
    }

    [Fact]
    public void No_other_project_has_a_public_type()
    {
        var files = Directory.GetDirectories(Repository.PathOf("src")).ExceptBy(LibraryNames, Path.GetFileName)
            .SelectMany(project => Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories));

        Assert.DoesNotContain(files, file => PublicType().IsMatch(File.ReadAllText(file)));
    }

    [GeneratedRegex("^public ", RegexOptions.Multiline)]
    private static partial Regex PublicType();
}
