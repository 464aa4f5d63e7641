using Gait.Analysis.Changes;
using Gait.Analysis.Series;
using Gait.Analysis.Walkers;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Episodes;

/// <summary>One resident's episodes in words. The verdict and the conditions share them, so a change has one wording everywhere.</summary>
internal sealed record Story(HomeResident Person, ResidentChanges Changes, HomeRecord Home, Absences Absences, LineSight Sight)
{
    /// <summary>In m/s. A loss of which less than this is left has been made good.</summary>
    private const double LeastLeft = 0.04;

    /// <summary>"Walking", or whose walking it is. It begins a sentence.</summary>
    public string Walking => Person.Name is null ? "Walking" : $"{Who}'s walking";

    /// <summary>It begins a sentence.</summary>
    public string Who => NameOf(Person.Name);

    /// <summary>The episodes that moved the lasting level, the oldest first.</summary>
    public Episode[] Lasting => [.. Changes.Episodes.Where(episode => episode.Lasts).Reverse()];

    public static string NameOf(string? resident) => resident switch
    {
        null => "The resident",
        "slower" or "faster" => $"The {resident} resident",
        _ => resident,
    };

    /// <summary>A heading, which says whom it is about where two people live.</summary>
    public static string Titled(string title, string? resident) => resident is null ? title : $"{title}: {Lower(NameOf(resident))}";

    public static string Amount(double? size) => $"about {CmS(Math.Abs(size ?? 0), 0)} cm/s";

    /// <summary>One of this story's sentences as a clause. A person's name keeps its capital.</summary>
    public static string Lower(string sentence) => sentence.Split(' ')[0] is "The" or "Walking" or "No" or "It"
        ? char.ToLowerInvariant(sentence[0]) + sentence[1..]
        : sentence;

    /// <summary>What was regained after a loss, up to the next one, and the day by which that had made it good.</summary>
    public (double Regained, LocalDate? MadeGood) After(Episode loss)
    {
        Episode[] gains = [.. Lasting.SkipWhile(other => other != loss).Skip(1).TakeWhile(other => !other.IsSlowing)];
        double regained = gains.Sum(gain => gain.Size ?? 0);
        return (regained, gains.Length > 0 && loss.Size + regained > -LeastLeft ? gains[^1].Through : null);
    }

    /// <summary>The absence from which the person came home changed.</summary>
    public Absence? AbsenceBefore(Episode change) => Absences.All.LastOrDefault(absence =>
        absence.Days >= 2 && absence.From < change.From && change.From <= absence.Through.PlusDays(NetChange.LeastDays));

    /// <summary>A sentence without its full stop, for an episode of speed.</summary>
    public string Tell(Episode episode) => episode switch
    {
        { Kind: EpisodeKind.Dip } => $"{Walking} {(episode.UnderWay ? "has been" : "was")} {Amount(episode.Size)} slower than usual"
            + (episode.WalksShare is { } share ? $", with {Number(100 * (1 - share))}% fewer walks," : "")
            + (episode.UnderWay ? $" since {InWords(episode.From)}" : $" for {Count(episode.Days, "day")} from {InWords(episode.From)}"),
        { IsSlowing: true } =>
            After(episode) is { Regained: > 0 } later ? Recovered(episode, later.Regained, later.MadeGood) : Slowed(episode),
        { Kind: EpisodeKind.Step } => $"{Walking} has sped up by {Amount(episode.Size)} since {InWords(episode.From)}",
        _ => $"{Walking} has gradually sped up by {Amount(episode.Size)} {Span(episode)}, from a low of {CmS(episode.SpeedBefore, 0)}",
    };

    /// <summary>A clause that gives the net change, where the person is slower in all and one episode does not say by how much.</summary>
    public string Total(Episode told) => Changes.Overall is { Size: <= -Judge.LeastNet } net
        && Math.Abs(net.Size - (told.Size ?? 0) - (told.IsSlowing ? After(told).Regained : 0)) >= 0.015
            ? $"; in all it is {Amount(net.Size)} slower than at the start"
            : "";

    public string FewerWalks(HabitChange change)
    {
        int decimals = change.Before < 5 ? 1 : 0;
        return $"{Whose("walks")} have become fewer since {InWords(change.Onset)}: about {Number(Latest(change), decimals)} a day, "
            + $"down from {Number(change.Before, decimals)}";
    }

    public string MoreVariable(HabitChange change) => $"{Walking} speed has become more variable since {InWords(change.Onset)}: "
        + $"walks differ by about {Number(100 * Latest(change))}% of the usual speed, up from {Number(100 * change.Before)}%";

    public string MoreStops(HabitChange change) => $"{Who} has stopped under the line more often since {InWords(change.Onset)}: "
        + $"on about {Number(100 * Latest(change))}% of walks, up from {Number(100 * change.Before)}%";

    /// <summary>
    /// The first day without a measured walk, where the person has been at home since for longer than chance allows. Then the line has
    /// failed, or they no longer walk under it.
    /// </summary>
    public LocalDate? SpeedsStopped()
    {
        const int LeastDays = 3;
        const double LeastMissedWalks = 24;
        if (Changes.LastDay is not { } last)
        {
            return null;
        }

        HashSet<LocalDate> since = [.. Absences.DaysAtHome.Select(day => day.Date).Where(date => date > last)];
        int days = Person.Days.Count(day => since.Contains(day.Date) && day.ObservedShare >= 0.5);
        double usual = Person.Days.Where(day => day.Date <= last).TakeLast(NetChange.Days).Average(day => day.MeasuredWalks);
        return days >= StepWatch.LeastDays || (days >= LeastDays && days * usual >= LeastMissedWalks) ? last.PlusDays(1) : null;
    }

    private static string Span(Episode episode) =>
        episode.UnderWay ? $"since {InWords(episode.From)}" : $"from {InWords(episode.From)} to {InWords(episode.Through)}";

    private static double Latest(HabitChange change) => change.Holds ? change.Present : change.After;

    private string Whose(string things) => Person.Name is null ? char.ToUpperInvariant(things[0]) + things[1..] : $"{Who}'s {things}";

    private string Slowed(Episode loss)
    {
        string verb = loss.Confirmed ? "has slowed" : "may have slowed";
        return loss switch
        {
            { Kind: EpisodeKind.Step } => $"{Walking} {verb} by {Amount(loss.Size)} since {InWords(loss.From)}{Before(loss)}",
            _ => $"{Walking} {verb} gradually, by {Amount(loss.Size)} {Span(loss)}",
        };
    }

    private string Recovered(Episode loss, double regained, LocalDate? madeGood)
    {
        string fell = $"{Walking} slowed by {Amount(loss.Size)} {(loss.Kind == EpisodeKind.Step ? "on" : "from")} "
            + $"{InWords(loss.From)}{Before(loss)}, to a low of {CmS(loss.SpeedBefore + loss.Size, 0)}";
        return $"{fell}, and has {(madeGood is null ? "partly " : "")}recovered, by {Amount(regained)}";
    }

    private string Before(Episode loss) => (AbsenceBefore(loss), Lasting.TakeWhile(other => other != loss).LastOrDefault()) switch
    {
        ({ } absence, _) => $", after {absence.Length} away",
        _ when !loss.Confirmed
            && Lasting.LastOrDefault(other => other is { IsSlowing: true, Confirmed: true } && other.From < loss.From) is { } sure =>
            $", after slowing by {Amount(sure.Size)} from {InWords(sure.From)}",
        (_, { Kind: EpisodeKind.Recovery }) => ", after a recovery",
        (_, { Kind: EpisodeKind.Decline }) => ", on top of a gradual decline",
        (_, { Size: > 0 }) => ", after a better spell",
        (_, not null) => ", on top of an earlier slowing",
        _ => "",
    };
}
