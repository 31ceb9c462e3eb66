using System.CommandLine;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>For commands that write a configuration. One may hold a user's edits, so none is replaced unasked.</summary>
internal sealed class OverwriteOption : Option<bool>
{
    public OverwriteOption()
        : base("--overwrite") => Description = "Replaces the configuration file if it exists.";

    public void Check(Invocation run, string path)
    {
        if (File.Exists(path) && !run.Get(this))
        {
            throw new InputException($"{path} exists. Choose another name, or add --overwrite.");
        }
    }
}
