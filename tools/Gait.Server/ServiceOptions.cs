using Gait.Server.Delivering;
using Gait.Server.Pages;

namespace Gait.Server;

/// <param name="Db">A SQLite file or a postgres:// URL. It is made or migrated as needed.</param>
/// <param name="Web">Where the pages are served, and to whom.</param>
internal sealed record ServiceOptions(string Db, WebSettings Web)
{
    public WebhookSettings? Webhook { get; init; }

    public MailSettings? Mail { get; init; }

    /// <summary>Firings older than this are dropped; null keeps them all.</summary>
    public int? KeepFiringsDays { get; init; }

    /// <summary>Whether the broker starts and stops with the service, so that no gateway can have been heard in between.</summary>
    public bool OwnsBroker { get; init; }

    /// <summary>Marks the pages as those of simulated homes.</summary>
    public bool Simulated { get; init; }

    /// <summary>The ways in which every new alarm is sent.</summary>
    public string[] Channels =>
    [
        MqttChannel.Word,
        .. Webhook is null ? (string[])[] : [WebhookChannel.Word],
        .. Mail?.To.Select(MailChannel.NameOf) ?? [],
    ];
}
