namespace Gait.Model;

/// <summary>The input was sound but the job could not be done: exit code 1. The message names the cause and the cure.</summary>
internal sealed class JobFailedException(string message, Exception? cause = null) : Exception(message, cause);
