using System.Net;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;

namespace Gait.Server.Pages;

/// <summary>Where the pages are. It is known once they listen, since port 0 takes a free one.</summary>
internal sealed class PagesAddress(IServer server, WebSettings settings)
{
    public Uri Listening => new(server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.Single());

    /// <summary>Where a reader finds them; null when the server cannot know its own name.</summary>
    public Uri? Public => settings.Proxy
        ?? (settings.EndPoint.Address.Equals(IPAddress.Any) || settings.EndPoint.Address.Equals(IPAddress.IPv6Any) ? null : Listening);
}
