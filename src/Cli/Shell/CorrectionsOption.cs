namespace SyndromeMonitor.Cli.Shell;

/// <summary>What <c>--corrections</c> of `run` and of `replay` have in common.</summary>
internal static class CorrectionsOption
{
    public static void Check(string? path, string? verdicts, Code code)
    {
        if (path is not null && !code.Corrects)
        {
            throw new InputException(
                $"--corrections does not apply to {code}, which detects errors and corrects none. " +
                $"Leave it out, or set code.name to {string.Join(" or ", Code.All.Where(other => other.Corrects))}.");
        }

        if (path == OutputPath.StandardOutput && verdicts == OutputPath.StandardOutput)
        {
            throw new InputException(
                "--verdicts - and --corrections - would share standard output. Give one of them the name of a file.");
        }
    }
}
