namespace Gait.Model;

/// <summary>Wrong usage or bad input: exit code 2. The message names the file, the line or field, and the cure.</summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
