using System.Globalization;
using System.IO.Compression;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Text;
using Gait.Server.Exports;
using Gait.Server.Exports.Study;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using NodaTime.Text;
using LocalDate = NodaTime.LocalDate;

namespace Gait.Server.Pages;

/// <summary>Serves a study's tables. The queues keep the memory in bounds when many ask at once.</summary>
internal sealed class StudyApi(ServiceOptions options) : IDisposable
{
    public const int UsualLimit = 1000;
    public const int HighestLimit = 10_000;

    private readonly SemaphoreSlim _homes = new(Math.Max(2, Environment.ProcessorCount));
    private readonly SemaphoreSlim _packages = new(1);

    /// <summary>One home's rows of a table that has the column `date`.</summary>
    public Task<IResult> RowsAsync(StudyTable table, string home, HttpRequest request)
    {
        Asked asked = Typed.Query(request, Asked.Parse);
        return InTurnAsync(_homes, database => Rows(database, table, Typed.Storable(home), asked, request), request);
    }

    /// <summary>The data package, zipped.</summary>
    public Task<IResult> PackageAsync(HttpRequest request) => InTurnAsync(_packages, database => Package(database, request), request);

    public void Dispose()
    {
        _homes.Dispose();
        _packages.Dispose();
    }

    private static IResult Rows(Database database, StudyTable table, string home, Asked asked, HttpRequest request)
    {
        if (!database.Holds(home))
        {
            return Results.Text(
                $"No home is called {Excerpt.Of(home)}. /api/homes lists them.\n", statusCode: StatusCodes.Status404NotFound);
        }

        int dateColumn = Array.IndexOf(table.ColumnNames, "date");
        List<(LocalDate? Date, object?[] Cells)> rows =
        [
            .. table.Rows(new HomeStudy(database, database.HomeOrStandIn(home), asked.Options))
                .Select(row => (row[dateColumn] is string date ? LocalDatePattern.Iso.Parse(date).Value : (LocalDate?)null, row)),
        ];
        var cursor = new ChangeCursor(rows.Where(row => row.Date is not null).Select(row => (row.Date.GetValueOrDefault(), row.Cells)));
        LocalDate? replaceFrom = asked.Since is null ? null : cursor.FirstChanged(asked.Since);
        rows.RemoveAll(row => row.Date < replaceFrom);
        int skipped = (int)Math.Min(rows.Count, (asked.Page - 1L) * asked.Limit);
        List<(LocalDate? Date, object?[] Cells)> page = rows.GetRange(skipped, Math.Min(asked.Limit, rows.Count - skipped));
        return Results.Json(new Dictionary<string, object?>
        {
            [table.Name] = page.Select(row => table.ColumnNames.Zip(row.Cells).ToDictionary()),
            ["total"] = rows.Count,
            ["next"] = skipped + page.Count < rows.Count ? LinkTo(asked.Page + 1, request) : null,
            ["replaceFrom"] = replaceFrom,
            ["cursor"] = cursor.ToString(),
        });
    }

    private static string LinkTo(int page, HttpRequest request)
    {
        var query = new QueryBuilder(request.Query.Where(one => !one.Key.Equals("page", StringComparison.OrdinalIgnoreCase)));
        query.Add("page", $"{page}");
        return request.Path + query.ToQueryString();
    }

    // The tables grow side by side and a zip takes one file after another, so they are written to a private folder first.
    private static IResult Package(Database database, HttpRequest request)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gait-study-");
        request.HttpContext.Response.OnCompleted(() => Task.Run(() => folder.Delete(recursive: true)));
        (string tables, string zip) = (Path.Combine(folder.FullName, "study"), Path.Combine(folder.FullName, "study.zip"));
        new StudyPackage(database, new StudyOptions())
            .Write(new FleetExport(database, warn: _ => { }).Homes(), tables, request.HttpContext.RequestAborted);
        ZipFile.CreateFromDirectory(tables, zip);
        return Results.File(zip, "application/zip", "study.zip");
    }

    private async Task<IResult> InTurnAsync(SemaphoreSlim queue, Func<Database, IResult> answer, HttpRequest request)
    {
        CancellationToken cancel = request.HttpContext.RequestAborted;
        await queue.WaitAsync(cancel);
        try
        {
            return await Task.Factory.StartNew(Answer, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            queue.Release();
        }

        IResult Answer()
        {
            using var database = Database.Open(options.Db);
            return answer(database);
        }
    }

    private sealed record Asked(StudyOptions Options, List<(int Day, long Checksum)>? Since, int Page, int Limit)
    {
        public static Asked Parse(IQueryCollection query)
        {
            (string since, string limit, int? page) = (query["since"].ToString(), query["limit"].ToString(), Pager.Parse(query));
            (LocalDate? from, LocalDate? to) = (DateOf("from", query["from"]), DateOf("to", query["to"]));
            return from > to
                ? throw new BadInputException("from is after to.")
                : new Asked(
                    new StudyOptions { From = from, To = to },
                    since == "" ? null : ChangeCursor.Parse(since),
                    page ?? 1,
                    limit == "" ? (page is null ? int.MaxValue : UsualLimit) : LimitOf(limit));
        }

        private static LocalDate? DateOf(string name, string? text) => string.IsNullOrEmpty(text) ? null
            : LocalDatePattern.Iso.Parse(text) is { Success: true } date ? date.Value
            : throw new BadInputException($"{name} is {Excerpt.Of(text)}. Give a date, as 2026-03-02.");

        private static int LimitOf(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int limit) && limit is > 0 and <= HighestLimit
                ? limit
                : throw new BadInputException($"limit is {Excerpt.Of(text)}. Give a whole number from 1 to {HighestLimit}.");
    }
}
