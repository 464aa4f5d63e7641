using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Model.Time;
using Gait.Simulation.Series;
using NodaTime;

namespace Gait.Data.Tests.Storage;

[TestClass]
internal sealed class OpenStayTests
{
    /// <summary>Two walks a day from day 20 on: at changing hours for a frail resident, or within one hour for a relative who calls.</summary>
    [TestMethod]
    [DataRow(true, 19)]
    [DataRow(false, null)]
    public async Task AFrailReturnEndsAStayAndADailyCallDoesNot(bool atAllHours, int? lastDay)
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        long TimeOf(int walk) =>
            WalkSeries.StartOfDayUtcMs(20 + (walk / 2)) + ((atAllHours ? 7 + (walk * 5 % 14) : 17) * LocalCalendar.HourMs) + (walk % 2 * 600_000);
        db.Database.AddWalks(Wire.Home, Enumerable.Range(0, 28).Select(walk => new Walk("e", walk + 1, TimeOf(walk), 1, 400, [], WalkFlag.None)));
        DiaryTable.Add(db.Database.Session, Wire.Home, new DiaryEntry(DiaryKind.Away, WalkSeries.Start, null));

        LocalDate? end = DiaryTable.Read(db.Database.Session, Wire.Home, DateTimeZone.Utc).Single().To;

        Assert.AreEqual(lastDay, end is { } date ? WalkSeries.DayOf(date) : null);
    }
}
