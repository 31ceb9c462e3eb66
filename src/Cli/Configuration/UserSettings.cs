namespace SyndromeMonitor.Cli.Configuration;

internal static class UserSettings
{
    /// <summary>Builds something from a user's settings, and reports a library's ArgumentException as bad input.</summary>
    /// <param name="make">Calls the constructor.</param>
    /// <param name="where">Goes before the message.</param>
    public static T Apply<T>(Func<T> make, string where = "")
    {
        try
        {
            return make();
        }
        catch (ArgumentException problem)
        {
            throw new InputException(where + problem.Message, problem);
        }
    }
}
