namespace Gait.Model.Updates;

/// <summary>
/// Remembers on this computer which homes have started a version and are not known to have kept it. A gateway that the image has
/// taken off the air cannot say so itself, and a later run must not take it for one that is merely offline.
/// </summary>
internal sealed class TrialMarks(string folder)
{
    public bool Has(string home) => File.Exists(PathOf(home));

    /// <summary>Returns the reason why the mark could not be changed, or null.</summary>
    public string? Set(string home, bool isMarked)
    {
        try
        {
            if (isMarked)
            {
                Directory.CreateDirectory(folder);
                File.WriteAllBytes(PathOf(home), []);
            }
            else if (Has(home))
            {
                File.Delete(PathOf(home));
            }

            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e.Message;
        }
    }

    private string PathOf(string home) => Path.Combine(folder, Uri.EscapeDataString(home) + ".started");
}
