using System.Xml.Linq;

namespace SyndromeMonitor.Solution.Tests;

public class DependencyTests
{
    /// <summary>What each project may use, as in docs/architecture.md. It may also use whatever those may.</summary>
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Codes"] = [],
        ["Reports"] = [],
        ["Protocol"] = ["Codes"],
        ["Filters"] = ["Codes"],
        ["Simulation"] = ["Codes"],
        ["Detector"] = ["Filters"],
        ["Decoder"] = ["Detector", "Protocol"],
        ["Acquisition"] = ["Protocol"],
        ["Storage"] = ["Protocol"],
        ["Emulator"] = ["Simulation", "Acquisition", "Storage"],
        ["Pipeline"] = ["Acquisition", "Storage", "Decoder"],
        ["Design"] = ["Decoder", "Emulator", "Reports"],
        ["Calibration"] = ["Design", "Storage"],
        ["Experiments"] = ["Calibration", "Pipeline"],
        ["Dashboard"] = ["Acquisition"],
        ["Cli"] = ["Experiments", "Dashboard"],
    };

    [Fact]
    public void A_project_shows_its_internals_only_to_those_above_it()
    {
        Assert.All(Projects("src"), file =>
        {
            var lists = XDocument.Load(file).Descendants("UsedBy");
            var users = lists.SelectMany(list => list.Attribute("Include")!.Value.Split(';'));
            string project = Path.GetFileNameWithoutExtension(file);
            Assert.All(users.Except(["Benchmarks", "Fits"]), user => Assert.Contains(project, Allowed(user)));
        });
    }

    [Fact]
    public void Dependencies_point_one_way()
    {
        Assert.All(Projects("src"), file =>
        {
            var references = XDocument.Load(file).Descendants("ProjectReference")
                .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));
            Assert.Empty(references.Except(Allowed(Path.GetFileNameWithoutExtension(file))));
        });
    }

    [Fact]
    public void Every_project_is_in_the_solution()
    {
        string solution = File.ReadAllText(Repository.PathOf("SyndromeMonitor.sln"));

        Assert.All(
            Projects("src", "tests", "benchmarks", "examples"), file => Assert.Contains($"\\{Path.GetFileName(file)}", solution));
    }

    private static IEnumerable<string> Allowed(string project) => MayUse[project].Concat(MayUse[project].SelectMany(Allowed));

    private static IEnumerable<string> Projects(params string[] folders) =>
        folders.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.csproj", SearchOption.AllDirectories));
}
