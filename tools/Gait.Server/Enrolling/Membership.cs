using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Server.Collecting;
using Gait.Setup;
using NodaTime;

namespace Gait.Server.Enrolling;

/// <summary>One person's changes to a home's part in the study, from a page or a command. Each is recorded, and told in words.</summary>
internal sealed class Membership(Database database, string home, string who)
{
    public bool IsRetired => database.Session.Number("SELECT 1 FROM retired WHERE home = $1", home) is not null;

    /// <summary>As of the gateway's last report.</summary>
    public bool HasStoppedRecording =>
        HealthTable.Alerts(database.Session, home).Any(raised => raised.Alert.Name == AlertNames.RecordingStopped);

    public string Retire() => database.Session.Audited(who, home, "Retired the home.", () => database.RetireHome(home))
        ? $"Retired {home}. It raises no more alarms. Its data stays until `gait erase` removes it."
        : $"{home} was retired already.";

    /// <summary>Returns false when the home was not retired.</summary>
    public bool Reinstate() => database.Session.Audited(who, home, "Brought the home back.", () => database.ReinstateHome(home));

    /// <summary>What keeps the walks of a home that has been brought back from arriving, each with its cure.</summary>
    /// <param name="hasAccount">Whether the broker has an account for it; null if that cannot be known here.</param>
    public IEnumerable<string> Missing(bool? hasAccount)
    {
        string cure = $"Run `gait broker add {home}` with its old password in GAIT_NEW_PASSWORD, or flash the board with the new one.";
        bool hasGateway = database.HomesWithGateways().Contains(home);
        bool isOnline = database.Session.Number("SELECT 1 FROM status WHERE home = $1 AND state = 'online'", home) is not null;
        if (hasGateway && !HomeLogins.Has(database.Session, home) && hasAccount != true)
        {
            if (hasAccount == false)
            {
                yield return $"The broker has no account for {home}, and refuses its gateway. {cure}";
            }
            else if (!isOnline)
            {
                yield return $"Its gateway is offline. If its account was revoked when it was retired, the broker refuses it. {cure}";
            }
        }

        if (HasStoppedRecording)
        {
            yield return "Its gateway was told to stop recording. If the resident consents, run `gait recording resume`.";
        }
    }

    /// <summary>Returns once the gateway has stored the order.</summary>
    public async Task<string> SetRecordingAsync(GatewayClient gateway, bool records, TimeSpan timeLimit, CancellationToken cancel)
    {
        await gateway.SetRecordingAsync(records, timeLimit, cancel);
        database.Session.Audit(who, home, RecordingOrders.Deed(records));
        return RecordingOrders.Outcome(home, records);
    }

    /// <summary>Returns what was done, and what the database still holds of it, with the cure.</summary>
    public (string Done, string? Remains) EraseFrom(LocalDate first)
    {
        if (database.FindHome(home) is not { } file)
        {
            throw new BadInputException($"{home} has no stored home file, so it is not known when its days begin. Run `gait home add`.");
        }

        (long walks, string? remains) = Erasure.EraseFrom(database, home, first.AtStartOfDayInZone(file.Zone));
        database.Session.Audit(who, home, $"Erased the data from {Wording.Iso(first)} on.");
        return ($"Erased {home} from {Wording.Iso(first)} on: {walks} walk(s), with firings, alarms and diary entries.", remains);
    }
}
