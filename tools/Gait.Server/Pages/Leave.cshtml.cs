using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Server.Enrolling;
using Gait.Server.Pages.Access;
using Gait.Server.Pages.Shared;
using Gait.Setup;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using NodaTime.Text;

namespace Gait.Server.Pages;

/// <summary>Retires a home or brings it back, and does what a withdrawn consent calls for.</summary>
internal sealed class LeaveModel(Database database, Gateways gateways, ServiceOptions options) : HomeFormPage(database)
{
    public Membership Membership => new(Database, Home, User.Name());

    /// <summary>What is still to be done after the change.</summary>
    public List<string> Remarks { get; } = [];

    public IActionResult OnPostRetire() => Try(() =>
    {
        if (!options.OwnsBroker && Database.HomesWithGateways().Contains(Home))
        {
            Remarks.Add($"Its gateway can still log in, and what it sends is stored. `gait broker remove {Home}` ends that.");
        }

        return Membership.Retire();
    });

    public IActionResult OnPostReinstate() => Try(() =>
    {
        Membership.Reinstate();
        Remarks.AddRange(Membership.Missing(hasAccount: options.OwnsBroker ? true : null));
        return $"{Home} is watched again.";
    });

    public Task<IActionResult> OnPostStopAsync([FromForm] string? confirm) => SetRecordingAsync(records: false, confirm);

    public Task<IActionResult> OnPostResumeAsync() => SetRecordingAsync(records: true, confirm: Home);

    public IActionResult OnPostErase([FromForm] string? from, [FromForm] string? confirm) => Try(() =>
    {
        Confirm(confirm);
        (string done, string? remains) = LocalDatePattern.Iso.Parse(from ?? "") is { Success: true, Value.Year: > 0 } first
            ? Membership.EraseFrom(first.Value)
            : throw new BadInputException("Give the first day to erase, as 2026-03-02.");
        Remarks.AddRange(remains is null ? [] : [$"What remains: {remains}"]);
        Remarks.Add("A gateway that still records will send new walks, and these are stored.");
        return done;
    });

    private void Confirm(string? typed)
    {
        if (typed?.Trim() != Home)
        {
            throw new BadInputException("That is not the home's name. Nothing was changed.");
        }
    }

    // A visitor who leaves the page must not keep an order that has been sent from being recorded.
    private async Task<IActionResult> SetRecordingAsync(bool records, string? confirm)
    {
        try
        {
            return await TryAsync(async () =>
            {
                Confirm(confirm);
                await using GatewayClient gateway = await gateways.ConnectAsync(Home, CancellationToken.None);
                return await Membership.SetRecordingAsync(gateway, records, GatewayRequests.ReplyTimeLimit, CancellationToken.None);
            });
        }
        catch (JobFailedException e)
        {
            return Refuse(e.Message, StatusCodes.Status502BadGateway);
        }
    }
}
