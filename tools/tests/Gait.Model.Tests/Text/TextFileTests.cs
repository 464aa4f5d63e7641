using System.IO.Compression;
using System.Text;
using Gait.Model.Text;
using Gait.Testing;

namespace Gait.Model.Tests.Text;

[TestClass]
internal sealed class TextFileTests
{
    private static readonly string Lines = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"line {i}\n"));

    [TestMethod]
    public void GzipIsKnownByItsContentAndProgressEndsAtOne()
    {
        var shares = new List<double>();

        Assert.AreEqual(Lines, Read(Pack(Lines), shares.Add));

        Assert.IsLessThan(1, shares[0]);
        Assert.AreEqual(1, shares[^1]);
    }

    [TestMethod]
    public void AGzipFileCutShortIsRefused() => Assert.Contains("cut short", Refusal(Pack(Lines)[..^2000]));

    [TestMethod]
    public void ALineMayReachTheLimitButNotPassIt()
    {
        string longest = "one\ntwo\n" + new string('x', TextFile.MaxLineBytes);

        Assert.AreEqual(longest + "\n", Read(Encoding.UTF8.GetBytes(longest + "\n")));
        Assert.Contains("line 3: longer than the limit", Refusal(Pack(longest + "x\n")));
    }

    [TestMethod]
    [DataRow("latin1", "time\nK\u00FCche")]
    [DataRow("utf-16", "time,sensor")]
    [DataRow("utf-16BE", "time,sensor")]
    public void AnotherEncodingIsRefusedUntilItIsNamed(string encoding, string text)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("file.txt");
        File.WriteAllBytes(path, Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Contains("--encoding", Assert.ThrowsExactly<BadInputException>(() => TextFile.Lines(path).ToList()).Message);
        Assert.AreEqual(text, string.Join('\n', TextFile.Lines(path, encoding: encoding)));
    }

    [TestMethod]
    public void AGzipFileThatExpandsWithoutEndIsRefused()
    {
        byte[] member = Pack(new string('\n', 1 << 20), CompressionLevel.Optimal);

        Assert.Contains("unpacks to over", Refusal([.. Enumerable.Repeat(member, 1000).SelectMany(bytes => bytes)]));
    }

    [TestMethod]
    public void AMissingFileAndAFolderAreBadInput()
    {
        using var folder = new TempFolder();

        Assert.Contains("no such file", Assert.ThrowsExactly<BadInputException>(() => TextFile.Open(folder.PathOf("x"))).Message);
        Assert.Contains("is a folder", Assert.ThrowsExactly<BadInputException>(() => TextFile.Open(folder.Root)).Message);
    }

    private static string Refusal(byte[] content) => Assert.ThrowsExactly<BadInputException>(() => Read(content)).Message;

    private static string Read(byte[] content, Action<double>? progress = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("file.txt"), content);
        using TextReader reader = TextFile.Open(folder.PathOf("file.txt"), progress);
        return reader.ReadToEnd();
    }

    private static byte[] Pack(string text, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }
}
