using Xunit;

namespace SyndromeMonitor.Support;

/// <summary>Builds a program on the ring's C header, with every warning as an error.</summary>
public static class CProgram
{
    private static readonly string[] Strict = ["-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"];

    /// <param name="source">Its path in the repository.</param>
    /// <param name="folder">Where the executable goes.</param>
    /// <param name="asCpp">Whether to build it as C++11, and not as C11.</param>
    public static string Build(string source, TempFolder folder, bool asCpp = false)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The ring needs Linux.");
        string program = folder.PathOf(Path.GetFileNameWithoutExtension(source));
        string[] language = asCpp ? ["-x", "c++", "-std=c++11"] : ["-std=c11"];
        var result = ChildProcess.Run(
            OutsideTool.Program(asCpp ? "c++" : "cc"),
            [.. language, .. Strict, "-I", Repository.PathOf("clients/c"), Repository.PathOf(source), "-o", program, "-lm"]);
        Assert.True(result.ExitCode == 0, result.Error);
        return program;
    }
}
