using System.CommandLine;
using Gait.Model;
using Gait.Model.Updates;
using Gait.Setup.Flashing.Images;

namespace Gait.Cli;

/// <summary>Where `flash` and `update` find the image and the boards' keys.</summary>
internal sealed class ImageOptions
{
    public Option<string?> Image { get; } =
        new("--image") { HelpName = "FILE.bin", Description = "The image, if not the one just built or the tool's own." };

    public Option<string?> Keys { get; } = new("--keys")
    {
        HelpName = "DIR",
        Description = $"The folder of the boards' update keys. Or set {KeyFolder.Variable}. By default {KeyFolder.Usual}.",
    };

    /// <summary>Null when none is given, and none has been built.</summary>
    public string? ImagePath(ParseResult parsed) => parsed.GetValue(Image) ?? DeviceImage.Locate(AppContext.BaseDirectory);

    public DeviceImage OpenImage(ParseResult parsed) => DeviceImage.Open(ImagePath(parsed) ?? DeviceImage.DefaultPath);

    public KeyFolder KeyFolderOf(ParseResult parsed, Terminal terminal)
    {
        string path = Array.Find([parsed.GetValue(Keys), terminal.Variable(KeyFolder.Variable)], given => given is { Length: > 0 }) ?? KeyFolder.Usual;
        return File.Exists(path) ? throw new BadInputException($"{path} is a file. Name the folder that holds the keys.") : new KeyFolder(path);
    }
}
