using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Server.Enrolling;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Hosting;

namespace Gait.Server.Pages;

/// <summary>
/// The live check. It lasts for one request, whose answer is a line of JSON for each piece of news, so any instance can serve it.
/// </summary>
internal sealed class CheckModel(Database database, Gateways gateways, ServiceOptions options, IHostApplicationLifetime host)
    : HomeFormPage(database)
{
    /// <summary>A proxy ends an answer that stays silent for long.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    public Home? Stored => Database.FindHome(Home);

    public IActionResult OnGetFile() =>
        Stored is { } home ? File(Encoding.UTF8.GetBytes(HomeFile.ToJson(home)), "application/json", $"{home.Name}.json") : Page();

    public Task<IActionResult> OnPostAsync() => StreamAsync((check, cancel) => check.CheckAsync(cancel));

    public Task<IActionResult> OnPostLearnAsync() => StreamAsync((check, cancel) => check.LearnAsync(options.Db, User.Name(), cancel));

    private async Task<IActionResult> StreamAsync(Func<LiveCheck, CancellationToken, Task> work)
    {
        if (Stored is not { } home)
        {
            return NotFound("The home has no stored file.");
        }

        var news = Channel.CreateUnbounded<LiveNews>();
        void Tell(LiveNews line) => news.Writer.TryWrite(line);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(HttpContext.RequestAborted, host.ApplicationStopping);
        using var beat = new Timer(_ => Tell(new()), null, TimeSpan.Zero, LongestSilence);
        async Task WorkAsync()
        {
            try
            {
                await work(new LiveCheck(home, gateways, Tell), end.Token);
            }
            catch (Exception e) when (e is JobFailedException or BadInputException or OperationCanceledException)
            {
                Tell(new() { Passed = false, Say = e is OperationCanceledException ? "The service has stopped the check." : e.Message });
            }
            finally
            {
                news.Writer.Complete();
            }
        }

        Task working = WorkAsync();
        try
        {
            await RelayAsync(news.Reader);
        }
        finally
        {
            await end.CancelAsync();
            await working;
        }

        return new EmptyResult();
    }

    private async Task RelayAsync(ChannelReader<LiveNews> news)
    {
        Response.ContentType = "application/x-ndjson";

        // nginx would otherwise hold the lines back until it has many.
        Response.Headers["X-Accel-Buffering"] = "no";
        await foreach (LiveNews line in news.ReadAllAsync().TakeWhile(_ => !Logins.HasEnded(Database.Session, User)))
        {
            await Response.WriteAsync(JsonSerializer.Serialize(line, JsonSerializerOptions.Web) + "\n");
            await Response.Body.FlushAsync();
        }
    }
}
