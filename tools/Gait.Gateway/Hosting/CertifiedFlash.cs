using Gait.Model.Homes;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>
/// A flash on which the home file's certificates appear as an installer's, so that the firmware can tell which it has and when
/// they have changed. They are not copied: a private key stays where its owner put it.
/// </summary>
internal sealed class CertifiedFlash(IFlash flash, Broker? broker) : IFlash
{
    private static readonly string[] Installed = [.. Enumerable.Range(0, CertificateFiles.Count).Select(file => CertificateFiles.NameOf(file, 0))];

    public int QuotaBytes => flash.QuotaBytes;

    public string[] List() => flash.List();

    public int Length(string name) => Installed.Contains(name) ? Content(name)?.Length ?? -1 : flash.Length(name);

    public int Read(string name, int position, byte[] buffer, int count)
    {
        if (!Installed.Contains(name))
        {
            return flash.Read(name, position, buffer, count);
        }

        using var content = new MemoryStream(Content(name) ?? []) { Position = position };
        return content.Read(buffer, 0, count);
    }

    public void Append(string name, byte[] buffer, int count) => flash.Append(name, buffer, count);

    public void Delete(string name) => flash.Delete(name);

    private byte[]? Content(string name) => CertificateFile.Readable(broker).Find(file => file.Name == name)?.Content;
}
