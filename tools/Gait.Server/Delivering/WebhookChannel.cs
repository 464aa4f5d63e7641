using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Gait.Model;
using Gait.Server.Alarms;

namespace Gait.Server.Delivering;

/// <summary>Posts each alarm, and treats the answers as the Standard Webhooks specification says.</summary>
internal sealed class WebhookChannel(WebhookSettings settings, TimeProvider time) : IChannel, IDisposable
{
    public const string Word = "webhook";

    private const int ReadBytes = 2048;
    private const int ShownLetters = 200;

    private static readonly TimeSpan PauseUnderLoad = TimeSpan.FromSeconds(10);

    // A redirected POST would become a GET without the alarm, and its 200 would pass for a delivery.
    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = !settings.Url.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    public string Name => Word;

    public async Task<Answer> SendAsync(IReadOnlyList<Alarm> alarms, CancellationToken cancel)
    {
        using HttpRequestMessage request = Post(alarms.Single());
        try
        {
            using HttpResponseMessage response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            string status = $"{settings.Url.Authority} answered with status {(int)response.StatusCode}";
            return response.IsSuccessStatusCode
                ? new Answer(true, $"{status}.")
                : new Answer(false, $"{status}{await ReasonAsync(response, cancel)}.", PauseAskedBy(response));
        }
        catch (HttpRequestException e)
        {
            return new Answer(false, $"{settings.Url.Authority}: {e.GetBaseException().Message.TrimEnd('.')}.");
        }
    }

    public void Dispose() => _client.Dispose();

    private HttpRequestMessage Post(Alarm alarm)
    {
        byte[] body = WebhookBody.Of(alarm);
        var request = new HttpRequestMessage(HttpMethod.Post, settings.Url) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        request.Headers.Authorization = settings.Token is null ? null : new AuthenticationHeaderValue("Bearer", settings.Token);
        request.Headers.UserAgent.Add(
            new ProductInfoHeaderValue("GaitGateway", typeof(WebhookChannel).Assembly.GetName().Version!.ToString(3)));
        Array.ForEach(WebhookBody.NtfyHeaders, header => request.Headers.Add(header.Name, header.Value));

        // The id may hold no full stop, and an alarm's own holds its home's name.
        string id = $"msg_{Convert.ToHexStringLower(Secrets.Digest(alarm.Id), 0, 16)}";
        long timestampS = time.GetUtcNow().ToUnixTimeSeconds();
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", timestampS.ToString(CultureInfo.InvariantCulture));
        if (settings.SigningKeys.Count > 0)
        {
            request.Headers.Add("webhook-signature", settings.Signature(id, timestampS, body));
        }

        return request;
    }

    private TimeSpan? PauseAskedBy(HttpResponseMessage response) => (response.Headers.RetryAfter, response.StatusCode) switch
    {
        ({ Delta: { } delay }, _) => delay,

        // A date is set against the receiver's own clock where it gives that, since ours may be wrong.
        ({ Date: { } date }, _) => date - (response.Headers.Date ?? time.GetUtcNow()),
        (_, HttpStatusCode.Gone) => TimeSpan.MaxValue,
        (_, HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable
            or HttpStatusCode.GatewayTimeout) =>
            PauseUnderLoad,
        _ => null,
    };

    /// <summary>The start of a refusal's body, after a colon.</summary>
    private async Task<string> ReasonAsync(HttpResponseMessage response, CancellationToken cancel)
    {
        try
        {
            byte[] start = new byte[ReadBytes];
            Stream body = await response.Content.ReadAsStreamAsync(cancel);
            int length = await body.ReadAtLeastAsync(start, ReadBytes, throwOnEndOfStream: false, cancel);
            string text = settings.WithoutSecrets(Encoding.UTF8.GetString(start, 0, length)).Trim().TrimEnd('.');
            return text.Length == 0 ? "" : $": {string.Concat(text.EnumerateRunes().Take(ShownLetters))}";
        }
        catch (IOException)
        {
            // The status says enough.
            return "";
        }
    }
}
