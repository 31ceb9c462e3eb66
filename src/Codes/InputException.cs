namespace SyndromeMonitor.Codes;

/// <summary>Bad arguments, configuration or input. The message says what arrived, where, and what would do.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
