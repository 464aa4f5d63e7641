using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Server.Exports.Study;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>What the generated OpenAPI document cannot learn from the routes' types.</summary>
internal static class ApiDocument
{
    private const string Login = "login";

    public static void AddApiDocument(this IServiceCollection services) => services
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            JsonStyle.Options.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
        })
        .AddOpenApi(options =>
        {
            options.ShouldInclude = route => route.HttpMethod == HttpMethods.Get && route.RelativePath?.Split('/') is ["api", ..];
            options.CreateSchemaReferenceId = type =>
                TimeFormatOf(type.Type) is null ? OpenApiOptions.CreateDefaultSchemaReferenceId(type) : null;
            options.AddDocumentTransformer((document, _, _) => Done(() => Describe(document)));
            options.AddSchemaTransformer((schema, context, _) => Done(() => DescribeTime(schema, context.JsonTypeInfo.Type)));
        });

    /// <summary>Describes the answer with a table's rows, from the same columns as the data package has.</summary>
    public static RouteHandlerBuilder ProducesRows(this RouteHandlerBuilder route, StudyTable table) => route
        .WithSummary($"A home's {table.Name}")
        .WithDescription(table.Description)
        .Takes(
            ("from", "The first local date, as 2026-03-02."),
            ("to", "The last local date, included."),
            ("since", "The cursor of an earlier answer for the same dates, to get only what is new or changed."),
            ("page", "From 1. Without page and limit, all rows come at once."),
            ("limit", $"The rows on a page, from 1 to {StudyApi.HighestLimit}. The default is {StudyApi.UsualLimit}."))
        .Produces<string>(StatusCodes.Status404NotFound, "text/plain")
        .AddOpenApiOperationTransformer((operation, _, _) => Done(() => operation.Responses!["200"] = new OpenApiResponse
        {
            Description = "The rows.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = AnswerOf(table) } },
        }));

    /// <summary>Describes the query that <see cref="FleetQuery"/> reads.</summary>
    public static RouteHandlerBuilder TakesFleetQuery(this RouteHandlerBuilder route) => route.Takes(
        ("q", "Part of a home's name."),
        ("show", $"One of {string.Join(", ", FleetQuery.Filters.Select(one => one.Word))}."),
        ("sort", $"One of {string.Join(", ", FleetQuery.Orders.Select(one => one.Word))}. A minus before it reverses the order."),
        ("page", $"From 1, with {Pager.Size} homes each. Without it, all homes come at once."));

    // The routes parse their own queries, so that a refusal can name its cause.
    private static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, params (string Name, string Description)[] query) => route
        .Produces<string>(StatusCodes.Status400BadRequest, "text/plain")
        .AddOpenApiOperationTransformer((operation, _, _) => Done(() => operation.Parameters =
        [
            .. operation.Parameters ?? [],
            .. query.Select(one => new OpenApiParameter
            {
                Name = one.Name,
                In = ParameterLocation.Query,
                Description = one.Description,
                Schema = new OpenApiSchema { Type = one.Name is "page" or "limit" ? JsonSchemaType.Integer : JsonSchemaType.String },
            }),
        ]));

    private static Task Done(Action change)
    {
        change();
        return Task.CompletedTask;
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "GaitGateway",
            Version = StudyPackage.Release,
            Description = "Reads the homes, their walks and days, and the alarms. Later releases may add fields.",
        };

        // Behind a proxy, the address that this process sees is not the one that clients use.
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            Login, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "basic" });
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Login, document)] = [] }];
    }

    private static string? TimeFormatOf(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        var own when own == typeof(Instant) => "date-time",
        var own when own == typeof(LocalDate) => "date",
        _ => null,
    };

    private static void DescribeTime(OpenApiSchema schema, Type type)
    {
        if (TimeFormatOf(type) is { } format)
        {
            schema.Format = format;
            schema.Type = Nullable.GetUnderlyingType(type) is null ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
        }
    }

    private static OpenApiSchema AnswerOf(StudyTable table) => ObjectOf(
    [
        (table.Name, new OpenApiSchema { Type = JsonSchemaType.Array, Items = ObjectOf([.. table.Columns.Select(FieldOf)]) }),
        ("total", new OpenApiSchema { Type = JsonSchemaType.Integer, Description = "The rows on all pages." }),
        FieldOf(new Column("next", "string", Column.NoUnit, "The path and query of the next page; null on the last.")),
        FieldOf(new Column(
            "replaceFrom", "date", Column.NoUnit,
            "These rows replace all that you hold from this date on, and those without a date. When it is null, they replace everything.")),
        ("cursor", new OpenApiSchema { Type = JsonSchemaType.String, Description = "Keep that of the first page, and give it as since." }),
    ]);

    private static OpenApiSchema ObjectOf((string Name, OpenApiSchema Schema)[] fields) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = fields.ToDictionary(one => one.Name, IOpenApiSchema (one) => one.Schema),
        Required = fields.Select(one => one.Name).ToHashSet(),
    };

    private static (string, OpenApiSchema) FieldOf(Column column) => (column.Name, new OpenApiSchema
    {
        Type = JsonSchemaType.Null | (Enum.TryParse(column.Type, ignoreCase: true, out JsonSchemaType same) ? same : JsonSchemaType.String),
        Format = column.Type switch { "date" => "date", "datetime" => "date-time", _ => null },
        Description = column.Unit is Column.NoUnit or "1" ? column.Description : $"{column.Description} Unit: {column.Unit}.",
    });
}
