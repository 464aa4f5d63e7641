using System.Data;
using System.Data.Common;
using System.Reflection;
using Dapper;
using NodaTime;

namespace Gait.Data.Storage.Engines;

/// <summary>
/// How Dapper turns a row into a value. A record's constructor takes the columns by name and in their order, so time_ms is TimeMs.
/// A class without such a constructor, or a struct, takes them as properties. A tuple takes them by position, and a single column
/// reads as a number or a string. A number also reads as a bool, an enum, or an <see cref="Instant"/> of that many milliseconds.
/// </summary>
internal static class RowMapping
{
    static RowMapping()
    {
        DefaultTypeMap.MatchNamesWithUnderscores = true;
        SqlMapper.TypeMapProvider = type => new ByName(type);
        SqlMapper.AddTypeHandler(new UnixMilliseconds());
    }

    public static IEnumerable<T> RowsOf<T>(DbDataReader reader) => reader.Parse<T>();

    /// <summary>Dapper's own map also compares the types of the columns, which differ between the engines.</summary>
    private sealed class ByName(Type type) : SqlMapper.ITypeMap
    {
        private readonly DefaultTypeMap _dapper = new(type);

        public ConstructorInfo? FindConstructor(string[] names, Type[] types) =>
            type.GetConstructors().FirstOrDefault(constructor => constructor.GetParameters()
                .Select(parameter => parameter.Name)
                .SequenceEqual(names.Select(name => name.Replace("_", "")), StringComparer.OrdinalIgnoreCase))
            ?? type.GetConstructor(Type.EmptyTypes);

        public ConstructorInfo? FindExplicitConstructor() => null;

        public SqlMapper.IMemberMap? GetConstructorParameter(ConstructorInfo constructor, string columnName) =>
            _dapper.GetConstructorParameter(constructor, columnName);

        public SqlMapper.IMemberMap GetMember(string columnName) =>
            _dapper.GetMember(columnName)
                ?? throw new InvalidOperationException($"{type.Name} has no property for the column {columnName}.");
    }

    private sealed class UnixMilliseconds : SqlMapper.TypeHandler<Instant>
    {
        public override Instant Parse(object value) => Instant.FromUnixTimeMilliseconds((long)value);

        public override void SetValue(IDbDataParameter parameter, Instant value) => parameter.Value = value.ToUnixTimeMilliseconds();
    }
}
