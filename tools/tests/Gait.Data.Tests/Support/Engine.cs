namespace Gait.Data.Tests.Support;

internal enum Engine
{
    Sqlite,
    Postgres,
}
