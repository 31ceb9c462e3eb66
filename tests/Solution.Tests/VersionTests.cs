using System.Xml.Linq;

namespace SyndromeMonitor.Solution.Tests;

public class VersionTests
{
    [Fact]
    public void The_Python_package_has_the_version_of_the_tool()
    {
        string version = XDocument.Load(Repository.PathOf("Directory.Build.props")).Descendants("Version").Single().Value;
        string package = File.ReadAllText(Repository.PathOf("clients/python/src/syndrome_monitor/__init__.py"));

        Assert.Contains($"__version__ = \"{version}\"", package, StringComparison.Ordinal);
    }
}
