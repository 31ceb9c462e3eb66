namespace SyndromeMonitor.Cli.Configuration;

internal static class UserSettings
{
    /// <summary>
    /// Makes something from them. The libraries refuse impossible settings with an ArgumentException, which here is bad input.
    /// </summary>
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
